# A singular collection with no listing of its own: PUT goes to the collection, and a search lists. Bodies come as JSON,
# XML or a form, and the id is an optional field that the client may set.
openapi: 3.0.3
info: { title: Bicycle workshop, version: "1" }
servers: [{ url: /shop/v2 }]
paths:
  /repair:
    post:
      operationId: bookRepair
      security: [{ mechanic: [write] }]
      requestBody: { $ref: "#/components/requestBodies/Repair" }
      responses:
        "200": &repair
          description: The repair
          content:
            { application/xml: &body { schema: { $ref: "#/components/schemas/Repair" } }, application/json: *body }
        "400": &refused { description: Refused }
        default: *refused
    put:
      operationId: amendRepair
      security: [{ mechanic: [write] }]
      requestBody: { $ref: "#/components/requestBodies/Repair" }
      responses: { "200": *repair, "400": *refused, "404": *refused }
  /repair/atStage:
    get:
      operationId: repairsAtStage
      parameters:
        - {
            name: stage,
            in: query,
            explode: true,
            schema: { type: string, enum: [waiting, stand, done], default: waiting },
          }
      responses:
        "200":
          description: The repairs
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Repair" } } } }
        "400": *refused
  /repair/{repairId}:
    parameters: [&id { name: repairId, in: path, required: true, schema: { type: integer, format: int64 } }]
    get:
      operationId: showRepair
      security: [{ till: [] }, { mechanic: [] }]
      responses: { "200": *repair, "400": *refused, "404": *refused }
    post:
      operationId: relabelRepair
      parameters: [{ name: bicycle, in: query, schema: { type: string } }]
      responses: { "200": *repair, "400": *refused }
    delete:
      operationId: cancelRepair
      parameters: [{ name: till_key, in: header, schema: { type: string } }]
      responses: { "200": { description: Cancelled }, "400": *refused }
  /repair/{repairId}/receipt:
    post:
      operationId: attachReceipt
      parameters: [*id]
      requestBody: { content: { application/octet-stream: { schema: { type: string, format: binary } } } }
      responses: { "200": { description: Attached }, "400": *refused, "404": *refused }
  /stock:
    get:
      operationId: countStock
      responses:
        "200":
          description: How many there are of each part
          headers: { X-Counted-At: { schema: { type: string, format: date-time } } }
          content: { application/json: { schema: { type: object, additionalProperties: { type: integer } } } }
components:
  requestBodies:
    Repair:
      required: true
      content: { application/json: *body, application/xml: *body, application/x-www-form-urlencoded: *body }
  securitySchemes:
    till: { type: apiKey, in: header, name: till_key }
    mechanic:
      type: oauth2
      flows: { implicit: { authorizationUrl: "https://example.org/login", scopes: { write: Change repairs } } }
  schemas:
    Repair:
      type: object
      required: [bicycle, faults]
      xml: { name: repair }
      properties:
        id: { type: integer, format: int64, example: 40 }
        bicycle: { type: string, example: Tandem }
        faults: { type: array, xml: { wrapped: true }, items: { type: string, xml: { name: fault } } }
        owner: { type: object, properties: { id: { type: integer }, phone: { type: string } } }
        stage: { type: string, enum: [waiting, stand, done] }
