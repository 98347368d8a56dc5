# OpenAPI 3.2 in several files: ids with a pattern, an id that is not called id, JSON Patch, forms, a redirect, a
# cursor, a discriminator, a recursive schema and an event stream.
openapi: 3.2.0
info: { title: Observatory, version: "1" }
security: [{ astronomer: [] }]
paths:
  /sightings: { $ref: sightings.yaml#/all }
  /sightings/{sightingId}: { $ref: sightings.yaml#/one }
  /admin/telescopes:
    get:
      operationId: listTelescopes
      parameters: [{ name: page_size, in: query, schema: { type: integer, minimum: 1, maximum: 50 } }]
      responses:
        "200":
          description: The telescopes
          headers: { Link: { schema: &text { type: string } } }
          content:
            { application/json: { schema: { type: array, items: &telescope { $ref: schemas.yaml#/Telescope } } } }
        default: &problem { $ref: sightings.yaml#/problem }
    post:
      operationId: addTelescope
      requestBody: &telescopeBody { required: true, content: &content { application/json: { schema: *telescope } } }
      responses: { "201": &answer { description: The telescope, content: *content }, default: *problem }
  /admin/telescopes/{id}:
    parameters: [{ name: id, in: path, required: true, schema: *text }]
    get: { operationId: getTelescope, responses: &answers { "200": *answer, default: *problem } }
    put: { operationId: setTelescope, requestBody: *telescopeBody, responses: *answers }
    patch:
      operationId: adjustTelescope
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items:
                type: object
                required: [op, path]
                properties:
                  op: { type: string, examples: [replace] }
                  path: { type: string, examples: [/dome] }
                  value: { examples: [west] }
      responses: *answers
    delete: { operationId: removeTelescope, responses: { "204": { description: Removed }, default: *problem } }
  /plates:
    post:
      operationId: uploadPlate
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [image]
              properties: { image: { type: string, format: binary }, seconds: { type: integer } }
      responses: { "202": { description: Queued }, default: *problem }
  /passes:
    post:
      operationId: issuePass
      security: [{ basic: [] }]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: { type: object, required: [night], properties: { night: { type: string, format: date } } }
      responses: { "200": { description: The pass, content: { text/plain: { schema: *text } } }, default: *problem }
  /tonight:
    get:
      operationId: goToTonight
      security: []
      responses: { "302": { description: The programme, headers: { Location: { schema: *text } } } }
  /sky:
    get:
      operationId: mapSky
      responses:
        "200":
          { description: What orbits what, content: { application/json: { schema: { $ref: schemas.yaml#/Body } } } }
  /alerts:
    get:
      operationId: followAlerts
      responses:
        "200":
          description: One event for each alert
          content:
            text/event-stream:
              itemSchema:
                type: object
                required: [level, body]
                properties: { level: { enum: [faint, bright] }, body: { $ref: schemas.yaml#/Body } }
components:
  securitySchemes:
    astronomer: { type: http, scheme: bearer }
    basic: { type: http, scheme: basic }
