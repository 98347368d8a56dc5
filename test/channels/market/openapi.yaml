openapi: 3.1.0
info: { title: Market, version: "1" }
paths:
  /orders:
    get:
      operationId: listOrders
      parameters:
        - { name: limit, in: query, schema: { type: integer, default: 2 } }
        - { name: cursor, in: query, schema: { type: string } }
        - { name: watch, in: query, schema: { type: boolean } }
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Order" } }
                  nextCursor: { type: string }
    post:
      operationId: createOrder
      requestBody: &order
        description: An order
        content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
      responses: { "201": *order }
  /orders/{orderId}:
    parameters: [{ name: orderId, in: path, required: true, schema: { type: string } }]
    get: { operationId: getOrder, responses: { "200": *order, "404": { description: Gone } } }
    put: { operationId: replaceOrder, requestBody: *order, responses: { "200": *order, "404": { description: Gone } } }
    delete: { operationId: deleteOrder, responses: { "204": { description: Deleted } } }
webhooks:
  orderCreated:
    post: { requestBody: *order, responses: { "204": { description: Taken } } }
  orderUpdated:
    post: { requestBody: *order, responses: { "204": { description: Taken } } }
  payoutSent:
    post:
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [cents], properties: { cents: { type: integer, minimum: 1 } } }
      responses: { "204": { description: Taken } }
components:
  schemas:
    Order:
      type: object
      required: [id, item, count]
      properties:
        id: { type: string }
        item: { type: string }
        count: { type: integer }
