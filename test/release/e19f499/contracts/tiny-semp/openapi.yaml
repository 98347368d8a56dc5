openapi: 3.0.3
info: { title: Tiny SEMP, version: "1" }
servers: [{ url: "http://localhost:8080/SEMP/v2/config" }]
security: [{ basicAuth: [] }]
paths:
  /sites:
    get:
      operationId: getSites
      parameters:
        - { name: count, in: query, schema: { type: integer, minimum: 1 } }
        - { name: cursor, in: query, schema: &text { type: string } }
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: &site { $ref: "#/components/schemas/Site" } }
                  links: { type: array, items: &links { type: object, additionalProperties: true } }
                  meta: &meta { $ref: "#/components/schemas/SempMeta" }
        default: &bare
          description: ""
          content: { application/json: { schema: { type: object, required: [meta], properties: { meta: *meta } } } }
    post:
      operationId: createSite
      requestBody: { required: true, content: { application/json: { schema: *site } } }
      responses: &siteAnswers
        "200":
          description: ""
          content:
            { application/json: { schema: { type: object, properties: { data: *site, links: *links, meta: *meta } } } }
        default: *bare
  /sites/{siteName}:
    parameters: [&siteName { name: siteName, in: path, required: true, schema: *text }]
    get: { operationId: getSite, responses: *siteAnswers }
    delete: { operationId: deleteSite, responses: &bareAnswers { "200": *bare, default: *bare } }
  /sites/{siteName}/lines:
    parameters: [*siteName]
    post:
      operationId: createLine
      requestBody:
        { required: true, content: { application/json: { schema: &line { $ref: "#/components/schemas/Line" } } } }
      responses: &lineAnswers
        "200":
          description: ""
          content:
            { application/json: { schema: { type: object, properties: { data: *line, links: *links, meta: *meta } } } }
        default: *bare
  /sites/{siteName}/lines/{lineName}:
    parameters: [*siteName, { name: lineName, in: path, required: true, schema: *text }]
    get: { operationId: getLine, responses: *lineAnswers }
    delete: { operationId: deleteLine, responses: *bareAnswers }
components:
  securitySchemes:
    basicAuth: { type: http, scheme: basic }
  schemas:
    Site:
      type: object
      required: [siteName]
      properties: { siteName: { type: string, x-identifying: true, x-requiredPost: true } }
    Line:
      type: object
      properties:
        siteName: { type: string, x-identifying: true, x-readOnlyPost: true }
        lineName: { type: string, x-identifying: true, x-requiredPost: true }
        spareName: *text
    SempMeta:
      type: object
      required: [responseCode]
      properties:
        responseCode: { type: integer }
        count: { type: integer }
        request: { type: object, properties: { method: *text, uri: *text } }
        paging: { type: object, properties: { cursorQuery: *text, nextPageUri: *text } }
        error: { type: object, properties: { code: { type: integer }, description: *text, status: *text } }
