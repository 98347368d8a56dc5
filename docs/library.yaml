openapi: 3.1.0
info: { title: Library, version: "1" }
security: [{ oauth: [] }]
paths:
  /books:
    get:
      operationId: listBooks
      responses:
        "200":
          description: All books
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Book" } }
    post:
      operationId: createBook
      security: [{ oauth: [write] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Book" }
      responses:
        "201": { $ref: "#/components/responses/Book" }
        "400": { $ref: "#/components/responses/Error" }
        "403": { $ref: "#/components/responses/Error" }
  /books/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: getBook
      responses:
        "200": { $ref: "#/components/responses/Book" }
        "404": { $ref: "#/components/responses/Error" }
        "503": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteBook
      security: [{ oauth: [write] }]
      responses:
        "204": { description: Deleted }
        "404": { $ref: "#/components/responses/Error" }
components:
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string }
  responses:
    Book:
      description: The book
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Book" }
          examples:
            emma: { value: { id: 7, title: Emma } }
    Error:
      description: A refusal
      content:
        application/json:
          schema: { type: object, required: [message], properties: { message: { type: string } } }
  securitySchemes:
    oauth:
      type: oauth2
      flows:
        clientCredentials: { tokenUrl: /token, scopes: { write: Add and remove books } }
