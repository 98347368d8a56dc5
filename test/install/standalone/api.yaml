openapi: 3.1.0
info: { title: Notes, version: "1" }
paths:
  /notes:
    get:
      operationId: listNotes
      parameters: [{ name: offset, in: query, schema: { type: integer } }]
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items, total]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Note" } }
                  total: { type: integer }
    post:
      operationId: createNote
      requestBody:
        required: true
        content: { multipart/form-data: { schema: { $ref: "#/components/schemas/Note" } } }
      responses:
        "201": &note
          description: A note
          content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } }
  /notes/{id}:
    get:
      operationId: getNote
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses: { "200": *note }
  /ticks:
    get:
      operationId: ticks
      responses:
        "200":
          description: Ticks
          content:
            text/event-stream: { itemSchema: { type: object, required: [n], properties: { n: { type: integer } } } }
components:
  schemas:
    Note:
      type: object
      required: [id, title]
      properties: { id: { type: integer }, title: { type: string, minLength: 1 } }
