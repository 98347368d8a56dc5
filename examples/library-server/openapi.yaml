openapi: 3.1.0
info: { title: Lending library, version: "1" }
security: [{ bearer: [] }]
paths:
  /health:
    get:
      operationId: getHealth
      security: []
      responses:
        "200":
          description: The server is up
          content: { application/json: { schema: { $ref: "#/components/schemas/Health" } } }
  /members:
    get:
      operationId: listMembers
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - { name: tier, in: query, schema: { $ref: "#/components/schemas/Tier" } }
        - { name: newsletter, in: query, schema: { type: boolean } }
      responses:
        "200":
          description: A page of members
          content: { application/json: { schema: { $ref: "#/components/schemas/MemberPage" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
    post:
      operationId: createMember
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Member" } } }
      responses:
        "201":
          description: The new member
          headers: { Location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Member" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
  /members/{memberId}:
    parameters:
      - $ref: "#/components/parameters/memberId"
    get:
      operationId: getMember
      responses:
        "200":
          description: The member
          content: { application/json: { schema: { $ref: "#/components/schemas/Member" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    patch:
      operationId: updateMember
      requestBody:
        required: true
        content: { application/merge-patch+json: { schema: { $ref: "#/components/schemas/MemberPatch" } } }
      responses:
        "200":
          description: The member
          content: { application/json: { schema: { $ref: "#/components/schemas/Member" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
    delete:
      operationId: deleteMember
      responses:
        "204":
          description: Removed. A member who has loans cannot be
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
  /member-changes:
    get:
      operationId: watchMembers
      responses:
        "200":
          description: A line for each change from now on
          content: { application/x-ndjson: { schema: { $ref: "#/components/schemas/MemberEvent" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
  /branches:
    get:
      operationId: listBranches
      responses:
        "200":
          description: Every branch
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Branch" } } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
    post:
      operationId: createBranch
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Branch" } } }
      responses:
        "201":
          description: The new branch
          content: { application/json: { schema: { $ref: "#/components/schemas/Branch" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
  /branches/{branchId}:
    parameters:
      - $ref: "#/components/parameters/branchId"
    get:
      operationId: getBranch
      responses:
        "200":
          description: The branch
          content: { application/json: { schema: { $ref: "#/components/schemas/Branch" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    put:
      operationId: replaceBranch
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Branch" } } }
      responses:
        "200":
          description: The branch
          content: { application/json: { schema: { $ref: "#/components/schemas/Branch" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
    delete:
      operationId: deleteBranch
      responses:
        "202":
          description: The branch and its books will be removed shortly
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
  /branches/{branchId}/books:
    parameters:
      - $ref: "#/components/parameters/branchId"
    get:
      operationId: listBooks
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - { name: genre, in: query, schema: { $ref: "#/components/schemas/Genre" } }
      responses:
        "200":
          description: A page of books
          content: { application/json: { schema: { $ref: "#/components/schemas/BookPage" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    post:
      operationId: createBook
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BookInput" } } }
      responses:
        "201":
          description: The new book
          headers: { Location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
  /branches/{branchId}/books/{bookId}:
    parameters:
      - $ref: "#/components/parameters/branchId"
      - $ref: "#/components/parameters/bookId"
    get:
      operationId: getBook
      responses:
        "200":
          description: The book
          content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    put:
      operationId: replaceBook
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BookInput" } } }
      responses:
        "200":
          description: The book
          content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    patch:
      operationId: updateBook
      requestBody:
        required: true
        content: { application/merge-patch+json: { schema: { $ref: "#/components/schemas/BookPatch" } } }
      responses:
        "200":
          description: The book
          content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    delete:
      operationId: deleteBook
      responses:
        "204":
          description: Removed
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
  /branches/{branchId}/books/{bookId}/archive:
    parameters:
      - $ref: "#/components/parameters/branchId"
      - $ref: "#/components/parameters/bookId"
    post:
      operationId: archiveBook
      responses:
        "200":
          description: The book, now archived
          content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
  /branches/{branchId}/events:
    parameters:
      - $ref: "#/components/parameters/branchId"
    get:
      operationId: watchBooks
      parameters:
        - { name: Last-Event-ID, in: header, description: Resumes after this event, schema: { type: string } }
      responses:
        "200":
          description: The changes of this branch's books
          content: { text/event-stream: { schema: { type: string } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
  /loans:
    get:
      operationId: listLoans
      security: [{ apiKey: [] }]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - { name: memberId, in: query, schema: { type: string, format: uuid } }
      responses:
        "200":
          description: A page of loans
          content: { application/json: { schema: { $ref: "#/components/schemas/LoanPage" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
    post:
      operationId: createLoan
      security: [{ apiKey: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Loan" } } }
      responses:
        "202":
          description: The loan, which can be read shortly
          headers: { Location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Loan" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "422": { $ref: "#/components/responses/Refused" }
      callbacks:
        loanUpdated:
          "{$request.body#/callbackUrl}":
            post:
              requestBody:
                content: { application/json: { schema: { $ref: "#/components/schemas/Loan" } } }
              responses: { "204": { description: Received } }
  /loans/{loanId}:
    parameters:
      - $ref: "#/components/parameters/loanId"
    get:
      operationId: getLoan
      security: [{ apiKey: [] }]
      responses:
        "200":
          description: The loan
          content: { application/json: { schema: { $ref: "#/components/schemas/Loan" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    patch:
      operationId: updateLoan
      security: [{ apiKey: [] }]
      requestBody:
        required: true
        content: { application/merge-patch+json: { schema: { $ref: "#/components/schemas/LoanPatch" } } }
      responses:
        "200":
          description: The loan
          content: { application/json: { schema: { $ref: "#/components/schemas/Loan" } } }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Refused" }
    delete:
      operationId: deleteLoan
      security: [{ apiKey: [] }]
      responses:
        "204":
          description: Removed
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
webhooks:
  branchCreated:
    post:
      security: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [type, data]
              properties:
                type: { const: branch.created }
                data: { $ref: "#/components/schemas/Branch" }
      responses: { "204": { description: Received } }
  branchUpdated:
    post:
      security: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [type, data]
              properties:
                type: { const: branch.updated }
                data: { $ref: "#/components/schemas/Branch" }
      responses: { "204": { description: Received } }
  branchDeleted:
    post:
      security: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [type, data]
              properties:
                type: { const: branch.deleted }
                data: { $ref: "#/components/schemas/Branch" }
      responses: { "204": { description: Received } }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer }
    apiKey: { type: apiKey, in: header, name: X-API-Key }
  parameters:
    memberId: { name: memberId, in: path, required: true, schema: { type: string } }
    branchId: { name: branchId, in: path, required: true, schema: { type: integer } }
    bookId: { name: bookId, in: path, required: true, schema: { type: integer } }
    loanId: { name: loanId, in: path, required: true, schema: { type: string } }
    limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 50, default: 10 } }
    offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    cursor: { name: cursor, in: query, description: The `nextCursor` of the page before, schema: { type: string } }
  responses:
    Invalid:
      description: The request is malformed
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }
    Unauthorized:
      description: The credential is missing or wrong
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }
    NotFound:
      description: There is no such record
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }
    Conflict:
      description: The name is taken, or the state of the record forbids it
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }
    Refused:
      description: The member is unknown, or an express loan is for more than 14 days
      content: { application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } } }
  schemas:
    Problem:
      type: object
      required: [status, detail]
      properties: { status: { type: integer }, detail: { type: string } }
    Health:
      type: object
      required: [status]
      properties: { status: { const: up } }
    Tier: { type: string, enum: [child, adult, senior, staff] }
    Member:
      type: object
      required: [id, username, fullName, createdAt, updatedAt]
      properties:
        id: { type: string, format: uuid, readOnly: true }
        username: { type: string, pattern: "^[a-z][a-z0-9_-]*$", minLength: 3, maxLength: 32 }
        fullName: { type: string, minLength: 1, maxLength: 80 }
        email: { type: string, format: email }
        phone: { type: [string, "null"], maxLength: 20 }
        tier: { $ref: "#/components/schemas/Tier" }
        newsletter: { type: boolean, default: false }
        bornOn: { type: string, format: date }
        password: { type: string, minLength: 8, maxLength: 64, writeOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
        updatedAt: { type: string, format: date-time, readOnly: true }
    MemberPatch:
      type: object
      properties:
        username: { type: string, pattern: "^[a-z][a-z0-9_-]*$", minLength: 3, maxLength: 32 }
        fullName: { type: string, minLength: 1, maxLength: 80 }
        email: { type: [string, "null"], format: email }
        phone: { type: [string, "null"], maxLength: 20 }
        tier: { $ref: "#/components/schemas/Tier" }
        newsletter: { type: boolean }
        password: { type: string, minLength: 8, maxLength: 64, writeOnly: true }
    MemberPage:
      type: object
      required: [items, total]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Member" } }
        total: { type: integer }
    MemberEvent:
      type: object
      required: [type, member]
      properties:
        type: { type: string, enum: [created, updated, deleted] }
        member: { $ref: "#/components/schemas/Member" }
    Branch:
      type: object
      required: [id, name, createdAt, updatedAt]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 2, maxLength: 60 }
        seats: { type: integer, minimum: 0, maximum: 500, multipleOf: 5 }
        address:
          type: object
          required: [city]
          properties:
            city: { type: string, minLength: 1, maxLength: 40 }
            postcode: { type: string, pattern: "^[0-9]{5}$" }
        openOn:
          type: array
          minItems: 1
          uniqueItems: true
          items: { type: string, enum: [mon, tue, wed, thu, fri, sat] }
        labels: { type: object, maxProperties: 4, additionalProperties: { type: string, maxLength: 20 } }
        createdAt: { type: string, format: date-time, readOnly: true }
        updatedAt: { type: string, format: date-time, readOnly: true }
    Genre: { type: string, enum: [fiction, history, science, poetry, travel] }
    Edition:
      oneOf:
        - type: object
          required: [kind, pages]
          properties: { kind: { const: print }, pages: { type: integer, minimum: 1, maximum: 5000 } }
        - type: object
          required: [kind, minutes]
          properties: { kind: { const: audio }, minutes: { type: integer, minimum: 1 } }
    BookInput:
      type: object
      additionalProperties: false
      required: [title, genre]
      properties:
        title: { type: string, minLength: 1, maxLength: 120 }
        subtitle: { type: [string, "null"], maxLength: 200 }
        genre: { $ref: "#/components/schemas/Genre" }
        copies: { type: integer, minimum: 1, maximum: 99, default: 1 }
        price: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1000 }
        barcode: { type: integer, format: int64, minimum: 0 }
        tags: { type: array, maxItems: 5, items: { type: string, minLength: 1, maxLength: 20 } }
        edition: { $ref: "#/components/schemas/Edition" }
    BookPatch:
      type: object
      additionalProperties: false
      properties:
        title: { type: string, minLength: 1, maxLength: 120 }
        subtitle: { type: [string, "null"], maxLength: 200 }
        genre: { $ref: "#/components/schemas/Genre" }
        copies: { type: integer, minimum: 1, maximum: 99 }
        price: { type: [number, "null"], exclusiveMinimum: 0, exclusiveMaximum: 1000 }
        tags: { type: [array, "null"], maxItems: 5, items: { type: string, minLength: 1, maxLength: 20 } }
    Book:
      type: object
      required: [id, branchId, title, genre, status, createdAt, updatedAt]
      properties:
        id: { type: integer, readOnly: true }
        branchId: { type: integer, readOnly: true }
        title: { type: string, minLength: 1, maxLength: 120 }
        subtitle: { type: [string, "null"], maxLength: 200 }
        genre: { $ref: "#/components/schemas/Genre" }
        copies: { type: integer, minimum: 1, maximum: 99, default: 1 }
        price: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1000 }
        barcode: { type: integer, format: int64, minimum: 0 }
        tags: { type: array, maxItems: 5, items: { type: string, minLength: 1, maxLength: 20 } }
        edition: { $ref: "#/components/schemas/Edition" }
        status: { type: string, enum: [available, archived], readOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
        updatedAt: { type: string, format: date-time, readOnly: true }
    BookPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Book" } }
        nextCursor: { type: [string, "null"] }
    Loan:
      type: object
      required: [id, memberId, days, createdAt, updatedAt]
      properties:
        id: { type: string, readOnly: true }
        memberId: { type: string, format: uuid }
        days: { type: integer, minimum: 1, maximum: 60 }
        express: { type: boolean }
        note: { type: string, maxLength: 200 }
        callbackUrl: { type: string, format: uri, description: Is told of each update of the loan }
        createdAt: { type: string, format: date-time, readOnly: true }
        updatedAt: { type: string, format: date-time, readOnly: true }
    LoanPatch:
      type: object
      properties:
        days: { type: integer, minimum: 1, maximum: 60 }
        note: { type: [string, "null"], maxLength: 200 }
    LoanPage:
      type: object
      required: [items]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Loan" } }
        nextCursor: { type: string }
