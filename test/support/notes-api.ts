/** A small contract of no particular dialect. */
export const notesApi = `openapi: 3.1.0
info: { title: Notes, version: "1" }
paths:
  /notes/{id}:
    get:
      operationId: getNote
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        200:
          description: The note
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Note" }
components:
  schemas:
    Note:
      type: object
      required: [text]
      properties:
        text: { type: string }
`;

export const notesEvents = `asyncapi: 3.0.0
info: { title: Notes, version: "1" }
channels:
  note:
    address: /notes/{id}
    parameters: { id: {} }
    messages:
      changed:
        payload: { $ref: "api.yaml#/components/schemas/Note" }
`;
