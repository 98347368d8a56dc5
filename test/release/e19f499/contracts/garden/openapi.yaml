openapi: 3.1.0
info: { title: Garden, version: "1" }
servers: [{ url: "http://localhost:4010/v1" }]
paths:
  # An envelope with counts, limit and offset, and answers that acknowledge.
  /beds:
    get:
      operationId: listBeds
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: offset, in: query, schema: { type: integer } }
        - { name: soil, in: query, schema: { enum: [clay, sand, all] } }
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                type: object
                required: [data, total, hasMore, ok, meta]
                properties:
                  data: { type: array, items: &bed { $ref: "#/components/schemas/Bed" } }
                  total: { type: integer }
                  hasMore: { type: boolean }
                  ok: { type: boolean, examples: [false] }
                  meta:
                    type: object
                    properties:
                      {
                        itemCount: { type: integer },
                        hasNext: { type: boolean },
                        totalPages: { const: 99, type: integer },
                      }
    post:
      operationId: createBed
      security: [{ oauth: [dig] }]
      requestBody: &bedBody { required: true, content: { application/json: { schema: *bed } } }
      responses:
        "201": &bedAnswer
          description: ""
          content:
            application/json:
              schema:
                type: object
                required: [success, data]
                properties: { success: { type: boolean, examples: [false] }, data: *bed }
  /beds/{bedId}:
    parameters: [&bedId { name: bedId, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: getBed
      parameters:
        - { name: x-trace, in: header, schema: { type: integer } }
        - { name: visit, in: cookie, schema: { type: string } }
      responses: { "200": *bedAnswer, "404": &missing { description: "" } }
    put: { operationId: replaceBed, requestBody: *bedBody, responses: { "200": *bedAnswer, "404": *missing } }
    patch:
      operationId: updateBed
      requestBody:
        { required: true, content: { application/json: { schema: { type: object, additionalProperties: true } } } }
      responses: { "200": *bedAnswer, "404": *missing }
    delete:
      operationId: deleteBed
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                type: object
                required: [deleted, bedId]
                properties: { deleted: { type: boolean, examples: [false] }, bedId: { type: integer } }
        "404": *missing
  # A nested collection: a bare array, pages from 1, slugs and JSON Patch.
  /beds/{bedId}/plants:
    parameters: [*bedId]
    get:
      operationId: listPlants
      parameters:
        - { name: page, in: query, schema: { type: integer } }
        - { name: per_page, in: query, schema: { type: integer } }
        - { name: tags, in: query, schema: { type: array, items: { type: string } } }
      responses:
        "200":
          description: ""
          content:
            { application/json: { schema: { type: array, items: &plant { $ref: "#/components/schemas/Plant" } } } }
        "404": *missing
    post:
      operationId: createPlant
      requestBody: { required: true, content: &plantContent { application/json: { schema: *plant } } }
      responses: { "201": &plantAnswer { description: "", content: *plantContent }, "404": *missing }
  /beds/{bedId}/plants/{slug}:
    parameters: [*bedId, { name: slug, in: path, required: true, schema: &text { type: string } }]
    get: { operationId: getPlant, responses: { "200": *plantAnswer, "404": *missing } }
    patch:
      operationId: patchPlant
      requestBody:
        required: true
        content:
          {
            application/json-patch+json:
              { schema: { type: array, items: { type: object, additionalProperties: true } } },
          }
      responses: { "200": *plantAnswer, "404": *missing }
    delete: { operationId: deletePlant, responses: { "204": &done { description: "" }, "404": *missing } }
  # The overlay gives the id and the envelope. Pages count from 0, and `size` is a field, not a page size.
  /nurseries:
    get:
      operationId: listNurseries
      parameters:
        - { name: page, in: query, schema: { type: integer, minimum: 0 } }
        - { name: size, in: query, schema: { type: integer } }
        - { name: pageSize, in: query, schema: { type: integer } }
        - { name: skip, in: query, schema: { type: integer } }
        - { name: max_results, in: query, schema: { type: integer } }
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                type: object
                required: [result]
                properties:
                  closed: &nurseries { type: array, items: &nursery { $ref: "#/components/schemas/Nursery" } }
                  result: { type: object, required: [rows], properties: { rows: *nurseries } }
    post:
      operationId: createNursery
      requestBody: { required: true, content: { application/json: { schema: *nursery } } }
      responses: { "201": *done }
  /nurseries/{ref}:
    get:
      operationId: getNursery
      parameters: [{ name: ref, in: path, required: true, schema: *text }]
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                type: object
                required: [result]
                properties:
                  { rival: *nursery, result: { type: object, required: [row], properties: { row: *nursery } } }
        "404": *missing
  # The overlay gives these three their kinds of id.
  /plots/{id}:
    parameters: &id [{ name: id, in: path, required: true, schema: *text }]
    get: &getSpot
      responses:
        "200":
          &spotAnswer {
            description: "",
            content: &spot { application/json: { schema: { $ref: "#/components/schemas/Spot" } } },
          }
        "404": *missing
    put: &putSpot { requestBody: { required: true, content: *spot }, responses: { "200": *spotAnswer } }
  /sensors/{id}: { parameters: *id, get: *getSpot, put: *putSpot }
  /labels/{id}: { parameters: *id, get: *getSpot, put: *putSpot }
  # The overlay says that this only looks like a collection.
  /surveys/{id}: { parameters: *id, get: *getSpot, put: *putSpot }
  # Any object, under a key of the client's choice.
  /settings/{key}:
    parameters: [{ name: key, in: path, required: true, schema: *text }]
    get:
      operationId: getSetting
      responses:
        {
          "200": { description: "", content: &any { application/json: { schema: { type: object } } } },
          "404": *missing,
        }
    put: { operationId: putSetting, requestBody: { required: true, content: *any }, responses: { "204": *done } }
  # The address is really `handle`. The release guesses `id`, and stored its records that way.
  /clubs:
    get:
      operationId: listClubs
      responses:
        "200":
          description: ""
          content: { application/json: { schema: { type: array, items: &club { $ref: "#/components/schemas/Club" } } } }
    post: &createClub
      requestBody: { required: true, content: &clubContent { application/json: { schema: *club } } }
      responses: { "201": &clubAnswer { description: "", content: *clubContent } }
  /clubs/{club}:
    parameters: [&clubName { name: club, in: path, required: true, schema: *text }]
    get: { operationId: getClub, responses: { "200": *clubAnswer, "404": *missing } }
  /clubs/{club}/huts/{id}:
    parameters: [*clubName, { name: id, in: path, required: true, schema: *text }]
    get: *getSpot
    put: *putSpot
  /guide/{topic}:
    get:
      operationId: readGuide
      parameters:
        - { name: topic, in: path, required: true, schema: *text }
        - { name: x-brief, in: header, schema: { type: boolean } }
      responses:
        "200":
          description: ""
          content:
            application/json:
              schema:
                anyOf:
                  - { type: object, required: [text], properties: { text: *text } }
                  - { type: object, required: [words], properties: { words: { type: integer } } }
  /weather:
    get:
      operationId: weather
      responses:
        "200":
          description: ""
          content:
            text/event-stream:
              schema:
                type: object
                properties:
                  event: { const: rain }
                  data: { type: object, required: [mm], properties: { mm: { type: number } } }
components:
  securitySchemes:
    oauth:
      type: oauth2
      flows: { clientCredentials: { tokenUrl: /token, scopes: { look: "", dig: "" } } }
  schemas:
    Bed:
      type: object
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true }
        name: *text
        soil: { enum: [clay, sand], default: clay }
        note: { type: [string, "null"] }
        size: { type: object, properties: { width: { type: number }, length: { type: number } } }
        gateCode: { type: string, writeOnly: true }
        serial: { type: string, readOnly: true }
        createdAt: &time { type: string, format: date-time, readOnly: true }
        updatedAt: *time
        lastModified: *time
    Plant:
      type: object
      required: [slug, name]
      properties:
        slug: { type: string, readOnly: true }
        bedId: { type: integer, readOnly: true }
        name: *text
        tags: { type: array, items: *text }
        edible: { type: boolean }
        source: { type: string, format: uri-reference }
        nurseryCode: *text
    Nursery:
      type: object
      required: [code]
      properties: { id: { type: integer }, code: *text, size: { type: integer } }
    Spot:
      type: object
      properties: { id: *text, row: *text, column: *text, use: *text }
    Club:
      type: object
      required: [handle]
      properties: { id: { type: integer, readOnly: true }, handle: *text }
