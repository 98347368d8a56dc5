openapi: 3.0.3
info: { title: Parcels, version: "1" }
paths:
  /parcels:
    get:
      operationId: listParcels
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1 } }
        - { name: offset, in: query, schema: { type: integer, minimum: 0 } }
        - { name: status, in: query, schema: { $ref: "#/components/schemas/Status" } }
        - { name: sort, in: query, schema: { type: string } }
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items, total]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Parcel" } }
                  total: { type: integer }
    post:
      operationId: createParcel
      requestBody: { $ref: "#/components/requestBodies/Parcel" }
      responses:
        "201": { $ref: "#/components/responses/Parcel" }
        "400": { $ref: "#/components/responses/Error" }
  /parcels/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: getParcel
      responses:
        "200": { $ref: "#/components/responses/Parcel" }
        "404": { $ref: "#/components/responses/Error" }
    put:
      operationId: replaceParcel
      requestBody: { $ref: "#/components/requestBodies/Parcel" }
      responses:
        "200": { $ref: "#/components/responses/Parcel" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateParcel
      requestBody:
        content:
          application/json:
            schema: { type: object, properties: { status: { $ref: "#/components/schemas/Status" } } }
      responses:
        "200": { $ref: "#/components/responses/Parcel" }
        "404": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteParcel
      responses:
        "204": { description: Deleted }
        "404": { $ref: "#/components/responses/Error" }
  /health:
    get:
      operationId: getHealth
      responses:
        "200":
          description: Up
          content: { application/json: { schema: { type: object, properties: { isUp: { type: boolean } } } } }
components:
  schemas:
    Status: { type: string, enum: [packed, sent, delivered] }
    Parcel:
      type: object
      required: [id, recipient, grams]
      properties:
        id: { type: integer, readOnly: true }
        recipient: { type: string, minLength: 1, maxLength: 100 }
        email: { type: string, format: email }
        grams: { type: integer, minimum: 1 }
        status: { $ref: "#/components/schemas/Status" }
        labels: { type: array, items: { type: string } }
        address:
          type: object
          properties: { street: { type: string }, city: { type: string } }
  requestBodies:
    Parcel:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Parcel" } } }
  responses:
    Parcel:
      description: The parcel
      content: { application/json: { schema: { $ref: "#/components/schemas/Parcel" } } }
    Error:
      description: A refusal
      content:
        application/json:
          schema: { type: object, required: [message], properties: { message: { type: string } } }
