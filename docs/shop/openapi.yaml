# The contract behind the examples of rest.md. It mixes the conventions of many APIs, and has no x-livespec.
openapi: 3.1.0
info: { title: Shop, version: "1" }
servers: [{ url: "https://api.shop.example" }]
x-shared:
  id: &id { name: id, in: path, required: true, schema: { type: integer } }
  name: &name { name: name, in: path, required: true, schema: { type: string } }
  missing: &missing { description: No such record }
  toy: &toy { description: A toy, content: { application/json: { schema: { $ref: "#/components/schemas/Toy" } } } }
  note: &note { description: A note, content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } } }
  order: &order
    description: An order
    content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
  shelf: &shelf
    description: A shelf
    content: { application/json: { schema: { $ref: "#/components/schemas/Shelf" } } }
  room: &room { description: A room, content: { application/json: { schema: { $ref: "#/components/schemas/Room" } } } }
  book: &book { description: A book, content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } } }
  settings: &settings
    description: The settings
    content:
      application/json:
        schema: { properties: { currency: { type: string }, open: { type: boolean } } }
        example: { currency: EUR, open: true }
  tags: &tags { description: Tags, content: { application/json: { schema: { type: array, items: { type: string } } } } }
  account: &account
    description: An account
    content: { application/json: { schema: { properties: { email: { type: string }, token: { type: string } } } } }
  credentials: &credentials
    content: { application/json: { schema: { properties: { email: { type: string }, password: { type: string } } } } }
paths:
  /toys:
    get:
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: cursor, in: query, schema: { type: string } }
        - { name: starting_after, in: query, schema: { type: string } }
        - { name: tag, in: query, schema: { type: string } }
        - { name: ids, in: query, schema: { type: string } }
        - { name: max_price, in: query, schema: { type: number } }
        - { name: q, in: query, schema: { type: string } }
        - { name: sort, in: query, schema: { type: string } }
      responses:
        "200":
          description: A page of toys
          content:
            application/json:
              schema:
                properties:
                  data: { type: array, items: { properties: { id: { type: integer }, name: { type: string } } } }
                  has_more: { type: boolean }
                  next_cursor: { type: [string, "null"] }
    post: { requestBody: *toy, responses: { "201": *toy } }
  /toys/{id}:
    parameters: [*id]
    get: { responses: { "200": *toy, "404": *missing } }
    patch:
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Toy" } }
          application/merge-patch+json: { schema: { $ref: "#/components/schemas/Toy" } }
          application/json-patch+json: { schema: { $ref: "#/components/schemas/Toy" } }
      responses: { "200": *toy, "404": *missing }
    delete: { responses: { "204": { description: Deleted }, "404": *missing } }
  /toys/{id}/tags:
    parameters: [*id]
    get: { responses: { "200": *tags, "404": *missing } }
    put: { requestBody: *tags, responses: { "200": *tags, "404": *missing } }
  /toys/{id}/notes:
    parameters: [*id]
    post: { requestBody: *note, responses: { "201": *note, "404": *missing } }
  /toys/{toyId}/quote:
    post:
      parameters: [{ name: toyId, in: path, required: true, schema: { type: integer } }]
      requestBody: { content: { application/json: { schema: { properties: { country: { type: string } } } } } }
      responses:
        "200":
          description: What it costs to send
          content:
            application/json:
              schema: { properties: { toy_id: { type: integer }, country: { type: string }, cost: {}, terms: {} } }
              example: { toy_id: 99, country: US, cost: 4.5, terms: "https://api.shop.example/terms" }
  /notes/{id}:
    parameters: [*id]
    get:
      parameters: [{ name: If-None-Match, in: header, schema: { type: string } }]
      responses: { "200": *note, "404": *missing }
    put:
      parameters: [{ name: If-Match, in: header, schema: { type: string } }]
      requestBody: *note
      responses: { "200": *note, "404": *missing }
  /orders:
    get:
      parameters:
        - { name: page, in: query, schema: { type: integer } }
        - { name: per_page, in: query, schema: { type: integer } }
      responses:
        "200":
          description: A page of orders
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Order" } } } }
    post:
      parameters: [{ name: Idempotency-Key, in: header, schema: { type: string } }]
      requestBody: { content: { application/json: { schema: { properties: { toy_id: { type: integer } } } } } }
      responses: { "201": *order }
  /orders/{id}/cancel:
    post: { parameters: [*id], responses: { "200": *order, "404": *missing } }
  /orders/{id}:
    get: { parameters: [*id], responses: { "200": *order, "404": *missing } }
  /orders/{id}/gifts:
    get:
      parameters: [*id]
      responses:
        "200":
          description: The toys that go with the order
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Toy" } } } }
  /orders/{id}/gifts/{toyId}:
    parameters: [*id, { name: toyId, in: path, required: true, schema: { type: integer } }]
    put: { responses: { "204": { description: Added } } }
    delete: { responses: { "204": { description: Removed } } }
  /shelves/create:
    post: { requestBody: *shelf, responses: { "200": *shelf } }
  /shelves/{name}/json:
    get: { parameters: [*name], responses: { "200": *shelf, "404": *missing } }
  /shelves/json:
    get:
      parameters: [{ name: labelSelector, in: query, schema: { type: string } }]
      responses:
        "200":
          description: The shelves
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Shelf" } } } }
  /Rooms.json:
    post:
      requestBody:
        content:
          application/json:
            schema: { properties: { RoomName: { type: string }, Seats: { type: integer }, Toy: { type: string } } }
      responses: { "201": *room }
  /Rooms/{Sid}.json:
    get:
      parameters: [{ name: Sid, in: path, required: true, schema: { type: string } }]
      responses: { "200": *room, "404": *missing }
  /v1/authors/{author}/books:
    post:
      parameters:
        - { name: author, in: path, required: true, schema: { type: string } }
        - { name: bookId, in: query, schema: { type: string } }
      requestBody: *book
      responses: { "200": *book }
  /v1/authors/{author}/books/{book}:
    get:
      parameters:
        - { name: author, in: path, required: true, schema: { type: string } }
        - { name: book, in: path, required: true, schema: { type: string } }
      responses: { "200": *book, "404": *missing }
  /v2/{parent}/crates:
    parameters: [{ name: parent, in: path, required: true, schema: { type: string } }]
    post:
      parameters: [{ name: crateId, in: query, schema: { type: string } }]
      requestBody: &crate
        description: A crate
        content: { application/json: { schema: { $ref: "#/components/schemas/Crate" } } }
      responses: { "200": *crate }
    get:
      responses:
        "200":
          description: The crates
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Crate" } } } }
  /v2/{name}:
    get: { parameters: [*name], responses: { "200": *crate, "404": *missing } }
  /settings:
    get: { responses: { "200": *settings } }
    patch: { requestBody: *settings, responses: { "200": *settings } }
  /users:
    post: { requestBody: *credentials, responses: { "201": *account } }
  /users/login:
    post: { requestBody: *credentials, responses: { "200": *account, "401": { description: Wrong credentials } } }
  /me:
    get: { responses: { "200": *account } }
components:
  schemas:
    Toy:
      properties:
        id: { type: integer, format: int64 }
        name: { type: string }
        price: { type: number }
        tags: { type: array, items: { type: string } }
    Note:
      properties:
        id: { type: integer, readOnly: true }
        toy_id: { type: integer, readOnly: true }
        text: { type: string }
    Order:
      properties:
        id: { type: integer }
        toy_id: { type: integer }
        status: { type: string, enum: [open, cancelled] }
        cancelled_at: { type: string, format: date-time }
    Crate:
      properties:
        name: { type: string }
        label: { type: string }
    Shelf:
      properties:
        metadata: { properties: { name: { type: string }, labels: { additionalProperties: { type: string } } } }
        width: { type: integer }
    Room:
      properties:
        sid: { type: string }
        room_name: { type: string }
        layout: { properties: { seats: { type: integer } } }
        toy: { type: object, properties: { id: { type: integer }, name: { type: string } } }
        url: { type: string, format: uri }
    Book:
      properties:
        name: { type: string, readOnly: true, example: authors/ann/books/kites }
        title: { type: string }
