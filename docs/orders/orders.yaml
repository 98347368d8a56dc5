openapi: 3.1.0
info: { title: Orders, version: "1" }
paths:
  /orders:
    get:
      responses:
        "200":
          description: The orders
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Order" } } } }
    post:
      requestBody: &order
        description: An order
        content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
      responses: { "201": *order }
  /orders/{orderId}:
    parameters: [{ name: orderId, in: path, required: true, schema: { type: integer } }]
    patch: { requestBody: *order, responses: { "200": *order, "404": { description: No such order } } }
    delete: { responses: { "204": { description: Deleted }, "404": { description: No such order } } }
components:
  schemas:
    Order:
      type: object
      properties:
        id: { type: integer, readOnly: true }
        item: { type: string }
        status: { type: string, enum: [open, shipped], default: open }
