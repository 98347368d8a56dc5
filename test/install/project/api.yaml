openapi: 3.1.0
info: { title: Notes, version: "1" }
paths:
  /notes:
    post:
      operationId: createNote
      requestBody:
        { required: true, content: &note { application/json: { schema: { $ref: "#/components/schemas/Note" } } } }
      responses:
        "201": { description: Created, content: *note }
        "400": { description: Invalid }
  /notes/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get:
      operationId: getNote
      responses:
        "200": { description: Found, content: *note }
        "404": { description: Missing }
    delete:
      operationId: deleteNote
      responses:
        "204": { description: Deleted }
        "404": { description: Missing }
components:
  schemas:
    Note:
      type: object
      required: [id, text]
      properties: { id: { type: string }, text: { type: string } }
