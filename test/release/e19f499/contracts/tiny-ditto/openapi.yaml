openapi: 3.1.0
info: { title: Tiny Ditto, version: "1" }
servers: [{ url: "http://localhost:8080/api/2" }]
paths:
  /things:
    get:
      operationId: changes
      responses: &stream
        "200":
          description: ""
          content: { text/event-stream: { schema: &thing { $ref: "#/components/schemas/Thing" } } }
  /things/{thingId}:
    parameters: [{ name: thingId, in: path, required: true, schema: { type: string, pattern: ":" } }]
    get:
      operationId: getThing
      responses: { "200": &answer { description: "", content: &content { application/json: { schema: *thing } } } }
    put:
      operationId: putThing
      requestBody: { required: true, content: *content }
      responses: { "201": *answer, "204": { description: "" } }
  /search/things:
    get: { operationId: search, responses: *stream }
components:
  schemas:
    Thing:
      type: object
      additionalProperties: true
      properties: { thingId: { type: string }, attributes: { type: object, additionalProperties: true } }
