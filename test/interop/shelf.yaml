openapi: 3.0.3
info: { title: Shelf, version: "1" }
servers: [{ url: "https://example.org/v1" }]
paths:
  /books:
    get:
      responses:
        {
          "200":
            {
              description: All,
              content:
                {
                  application/json:
                    {
                      schema: { type: array, items: { $ref: "#/components/schemas/Book" } },
                      example: [{ id: 7, title: Emma }],
                    },
                },
            },
        }
    post:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "201": { $ref: "#/components/responses/Book" }
        "400": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /books/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      responses:
        "200": { $ref: "#/components/responses/Book" }
        "404": { $ref: "#/components/responses/Error" }
    put:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "200": { $ref: "#/components/responses/Book" }
        "400": { $ref: "#/components/responses/Error" }
  /typed:
    post:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "204": { description: Fine }
        "415": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /check:
    post:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses: { "204": { description: Fine } }
  /motto:
    get:
      responses: { "200": { $ref: "#/components/responses/Book" } }
  /secret:
    get:
      security: [{ bearer: [] }]
      responses: { "204": { description: Fine } }
  /bad-example:
    get:
      responses:
        {
          "200":
            {
              description: Wrong,
              content:
                { application/json: { schema: { $ref: "#/components/schemas/Book" }, example: { id: 1, title: 2 } } },
            },
        }
  /impossible:
    get:
      responses:
        {
          "200":
            {
              description: Nothing fits,
              content:
                {
                  application/json:
                    {
                      schema:
                        { type: object, required: [n], properties: { n: { type: integer, minimum: 2, maximum: 1 } } },
                    },
                },
            },
        }
components:
  securitySchemes: { bearer: { type: http, scheme: bearer } }
  requestBodies:
    Book: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } } }
  responses:
    Book:
      description: A book
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Book" }
          examples: { emma: { value: { id: 7, title: Emma } }, odes: { value: { id: 8, title: Odes } } }
        application/xml:
          schema: { $ref: "#/components/schemas/Book" }
    Error:
      description: A refusal
      content:
        {
          application/json:
            { schema: { type: object, required: [message], properties: { message: { type: string } } } },
        }
  schemas:
    Book:
      type: object
      required: [id, title]
      properties: { id: { type: integer, readOnly: true }, title: { type: string } }
