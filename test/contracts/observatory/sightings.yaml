problem: &problem
  description: What went wrong
  content:
    application/problem+json:
      schema:
        { type: object, required: [title, status], properties: { title: { type: string }, status: { type: integer } } }
all:
  get:
    operationId: listSightings
    parameters: [{ name: after, in: query, schema: { type: string } }]
    responses:
      "200":
        description: A page
        content:
          application/json:
            schema:
              type: object
              required: [items, page]
              properties:
                items: { type: array, items: &sighting { $ref: schemas.yaml#/Sighting } }
                page:
                  type: object
                  required: [total, next]
                  properties: { total: { type: integer }, next: { type: [string, "null"] } }
      "400": *problem
  post:
    operationId: logSighting
    requestBody: { required: true, content: { application/json: { schema: *sighting } } }
    responses:
      "201": &answer
        description: The sighting
        content: { application/json: { schema: { type: object, required: [data], properties: { data: *sighting } } } }
      "400": *problem
one:
  parameters: [{ name: sightingId, in: path, required: true, schema: { $ref: schemas.yaml#/SightingId } }]
  get: { operationId: getSighting, responses: { "200": *answer, "400": *problem, "404": *problem } }
  patch:
    operationId: correctSighting
    requestBody:
      required: true
      content:
        { application/json: { schema: { type: object, properties: { remark: { type: string, maxLength: 40 } } } } }
    responses: { "200": *answer, "400": *problem, "404": *problem }
  delete:
    { operationId: dropSighting, responses: { "204": { description: Dropped }, "400": *problem, "404": *problem } }
