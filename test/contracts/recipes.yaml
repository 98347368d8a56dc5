# Each body is wrapped in a key named after its record, and creating, changing, reading and listing have a schema each.
# The server makes a slug of the title. No operation declares 404, and a refusal is a 422.
openapi: 3.1.0
info: { title: Recipe box, version: "1" }
servers: [{ url: "https://example.org/box" }]
paths:
  /recipes:
    get:
      operationId: BrowseRecipes
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, default: 25 } }
        - { name: offset, in: query, schema: { type: integer, minimum: 0 } }
        - { name: ingredient, in: query, schema: &text { type: string } }
      responses:
        "200":
          description: The recipes, without their method
          content:
            application/json:
              schema:
                type: object
                required: [recipes, recipesCount]
                properties:
                  recipesCount: { type: integer }
                  recipes:
                    type: array
                    items:
                      type: object
                      required: [slug, title, timesCooked]
                      properties: { slug: *text, title: *text, teaser: *text, timesCooked: { type: integer } }
        "422": &refused { $ref: "#/components/responses/Refused" }
    post:
      operationId: WriteRecipe
      security: &signedIn [{ Cook: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [recipe]
              properties:
                recipe:
                  type: object
                  required: [title, teaser, method]
                  properties:
                    { title: *text, teaser: *text, method: *text, ingredients: &texts { type: array, items: *text } }
      responses: { "201": &recipe { $ref: "#/components/responses/Recipe" }, "422": *refused }
  /recipes/{slug}:
    parameters: [&slug { name: slug, in: path, required: true, schema: *text }]
    get: { operationId: ReadRecipe, responses: { "200": *recipe, "422": *refused } }
    put:
      operationId: ReviseRecipe
      security: *signedIn
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [recipe]
              properties: { recipe: { type: object, properties: { title: *text, teaser: *text, method: *text } } }
      responses: { "200": *recipe, "422": *refused }
    delete:
      operationId: DiscardRecipe
      security: *signedIn
      responses: { "200": { description: Discarded }, "422": *refused }
  /recipes/{slug}/cooked:
    parameters: [*slug]
    post: { operationId: MarkCooked, security: *signedIn, responses: { "200": *recipe, "422": *refused } }
  /recipes/{slug}/tips:
    parameters: [*slug]
    get:
      operationId: ReadTips
      responses:
        "200":
          description: The tips
          content:
            application/json:
              schema:
                type: object
                required: [tips]
                properties: { tips: { type: array, items: &tip { $ref: "#/components/schemas/Tip" } } }
    post:
      operationId: GiveTip
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [tip]
              properties: { tip: { type: object, required: [advice], properties: { advice: *text } } }
      responses:
        "200":
          description: The tip
          content: { application/json: { schema: { type: object, required: [tip], properties: { tip: *tip } } } }
        "422": *refused
  /recipes/{slug}/tips/{id}:
    delete:
      operationId: WithdrawTip
      parameters: [*slug, { name: id, in: path, required: true, schema: { type: integer } }]
      responses: { "200": { description: Withdrawn }, "422": *refused }
components:
  securitySchemes:
    Cook: { type: apiKey, in: header, name: Authorization }
  responses:
    Recipe:
      description: The recipe
      content:
        application/json:
          schema: { type: object, required: [recipe], properties: { recipe: { $ref: "#/components/schemas/Recipe" } } }
    Refused:
      description: What was wrong
      content:
        { application/json: { schema: { type: object, required: [complaints], properties: { complaints: *texts } } } }
  schemas:
    Recipe:
      type: object
      required: [slug, title, teaser, method, ingredients, createdAt, timesCooked, cook]
      properties:
        slug: *text
        title: *text
        teaser: *text
        method: *text
        ingredients: *texts
        createdAt: { type: string, format: date-time }
        timesCooked: { type: integer }
        cook:
          { type: object, required: [name, kitchen], properties: { name: *text, kitchen: { type: [string, "null"] } } }
    Tip:
      type: object
      required: [id, advice]
      properties: { id: { type: integer }, advice: *text }
