openapi: 3.1.0
info:
  title: livespec control
  version: "1"
  description: >
    Steers a running livespec mock. A page from another origin cannot call it. A mock that is bound beyond loopback
    asks for Basic credentials: `admin`, and its `--admin-password`.
servers:
  - url: http://localhost:4010/_livespec
security: [{}, { admin: [] }]

paths:
  /health:
    get:
      operationId: health
      summary: Answers once everything listens, to anyone
      responses:
        "200":
          description: The mock is up
          content:
            application/json:
              schema: { type: object, properties: { status: { const: ok } } }
        4XX: { $ref: "#/components/responses/Problem" }
  /about:
    get:
      operationId: about
      summary: What the mock serves
      responses:
        "200":
          description: The contract, in brief
          content:
            application/json:
              schema: { $ref: "#/components/schemas/About" }
        4XX: { $ref: "#/components/responses/Problem" }
  /reset:
    post:
      operationId: reset
      summary: Go back to the fixtures, and forget faults, overrides, requests and actions
      description: Open streams get the differences as ordinary events.
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /fixtures:
    get:
      operationId: dump
      summary: The state, as a fixtures file
      responses:
        "200":
          description: Records by the path of their collection, and other entries under `ldif`
          content:
            application/json:
              schema: { type: object, additionalProperties: { type: array, items: {} } }
        4XX: { $ref: "#/components/responses/Problem" }
    put:
      operationId: load
      summary: Make these fixtures the whole state
      requestBody: { $ref: "#/components/requestBodies/Fixtures" }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
    post:
      operationId: add
      summary: Add these fixtures to the state
      requestBody: { $ref: "#/components/requestBodies/Fixtures" }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /move:
    post:
      operationId: move
      summary: Give a record another parent, another id, or both
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Move" }
      responses:
        "200":
          description: Where it is now
          content:
            application/json:
              schema: { type: object, required: [path], properties: { path: { type: string } } }
        4XX: { $ref: "#/components/responses/Problem" }
  /events:
    post:
      operationId: emit
      summary: Send a declared message to the readers of its channel
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Emission" }
      responses:
        "200":
          description: What was sent
          content:
            application/json:
              schema: { $ref: "#/components/schemas/SentMessage" }
        4XX: { $ref: "#/components/responses/Problem" }
  /requests:
    get:
      operationId: requests
      summary: The latest 1,000 requests, clients' messages and webhook deliveries, oldest first
      parameters:
        - { name: after, in: query, description: Only those with a greater id, schema: { type: integer } }
        - { name: operation, in: query, description: Only those of this operation, schema: { type: string } }
      responses:
        "200":
          description: The requests
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Request" } }
        4XX: { $ref: "#/components/responses/Problem" }
  /actions:
    get:
      operationId: actions
      summary: The latest 1,000 SEMP actions that succeeded, oldest first
      responses:
        "200":
          description: The calls
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Action" } }
        4XX: { $ref: "#/components/responses/Problem" }
  /streams:
    get:
      operationId: streams
      summary: The open streams of every protocol
      responses:
        "200":
          description: The streams
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Stream" } }
        4XX: { $ref: "#/components/responses/Problem" }
  /streams/{id}:
    delete:
      operationId: cutStream
      summary: Drop a stream's connection now
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /faults:
    get:
      operationId: faults
      summary: The faults that are set
      responses:
        "200":
          description: The faults
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Fault" } }
        4XX: { $ref: "#/components/responses/Problem" }
    post:
      operationId: addFault
      summary: Set a fault
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Fault" }
      responses:
        "201":
          description: The fault, with its id
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Fault" }
        4XX: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: clearFaults
      summary: Clear every fault
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /faults/{id}:
    delete:
      operationId: clearFault
      summary: Clear one fault
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /token:
    post:
      operationId: token
      summary: Issue a signed JWT
      description: An OAuth 2 token endpoint. It takes any client, and only the password grant checks a password and keeps to the user's scopes.
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/TokenRequest" }
          application/x-www-form-urlencoded:
            schema: { $ref: "#/components/schemas/TokenRequest" }
      responses:
        "200":
          description: The token
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Token" }
        "400":
          description: A refused grant as RFC 6749 words it, or a malformed request
          content:
            application/json:
              schema:
                type: object
                required: [error, error_description]
                properties:
                  error: { enum: [invalid_grant, unsupported_grant_type] }
                  error_description: { type: string }
            application/problem+json:
              schema: { $ref: "#/components/responses/Problem/content/application~1problem+json/schema" }
        4XX: { $ref: "#/components/responses/Problem" }
  /jwks:
    get:
      operationId: jwks
      summary: The public key of the tokens
      responses:
        "200":
          description: A JSON Web Key Set
          content:
            application/json:
              schema: { type: object, required: [keys], properties: { keys: { type: array, items: { type: object } } } }
        4XX: { $ref: "#/components/responses/Problem" }
  /sandboxes:
    get:
      operationId: sandboxes
      summary: The sandboxes, oldest first
      responses:
        "200":
          description: The sandboxes
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Sandbox" } }
        4XX: { $ref: "#/components/responses/Problem" }
    post:
      operationId: createSandbox
      summary: Make a base URL with its own records, streams, faults and request log
      description: The header `X-Livespec-Sandbox` also picks a sandbox on any route, and makes it on first use.
      responses:
        "201":
          description: It starts from the fixtures
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Sandbox" }
        4XX: { $ref: "#/components/responses/Problem" }
  /sandboxes/{id}:
    delete:
      operationId: endSandbox
      summary: End a sandbox and its streams
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /outline:
    get:
      operationId: outline
      summary: The contract's operations by collection, and its channels
      responses:
        "200":
          description: The outline
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Outline" }
        4XX: { $ref: "#/components/responses/Problem" }
  /operations/{name}:
    get:
      operationId: describeOperation
      summary: What was inferred for an operation, and a request to try
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
        - { name: record, in: query, description: The path of the record to aim it at, schema: { type: string } }
        - { name: seed, in: query, description: Another gives other made-up values, schema: { type: integer } }
        - {
            name: listens,
            in: query,
            description: Whether the example stays open for events,
            schema: { type: boolean },
          }
      responses:
        "200":
          description: The operation
          content:
            application/json:
              schema: { $ref: "#/components/schemas/OperationDetail" }
        4XX: { $ref: "#/components/responses/Problem" }
  /handlers:
    get:
      operationId: handled
      summary: The operations that have a team's handler or an override
      responses:
        "200":
          description: Their names
          content:
            application/json:
              schema: { type: array, items: { type: string } }
        4XX: { $ref: "#/components/responses/Problem" }
  /records:
    get:
      operationId: records
      summary: One page of a collection, in the order of the ids
      parameters:
        - name: path
          in: query
          required: true
          description: That of a collection or of one of its records. A template stands for the first such collection
          schema: { type: string }
        - { $ref: "#/components/parameters/prefix" }
        - { $ref: "#/components/parameters/after" }
        - { $ref: "#/components/parameters/count" }
      responses:
        "200":
          description: The page
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Records" }
        4XX: { $ref: "#/components/responses/Problem" }
  /entry:
    get:
      operationId: getEntry
      summary: One entry of the directory, with its secrets
      parameters:
        - { $ref: "#/components/parameters/dn" }
      responses:
        "200":
          description: The entry
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Entry" }
        4XX: { $ref: "#/components/responses/Problem" }
    put:
      operationId: replaceRecord
      summary: Replace a record, or the attributes of a free-form entry
      parameters:
        - { $ref: "#/components/parameters/dn" }
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteRecord
      summary: Delete a record or a free-form entry, with all that is below it
      parameters:
        - { $ref: "#/components/parameters/dn" }
      responses:
        "204": { description: Done }
        4XX: { $ref: "#/components/responses/Problem" }
  /children:
    get:
      operationId: children
      summary: One page of an entry's children, in the order of their names
      parameters:
        - { $ref: "#/components/parameters/dn" }
        - { $ref: "#/components/parameters/prefix" }
        - { $ref: "#/components/parameters/after" }
        - { $ref: "#/components/parameters/count" }
      responses:
        "200":
          description: The page
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Children" }
        4XX: { $ref: "#/components/responses/Problem" }
  /changes:
    get:
      operationId: changes
      summary: Every change to the directory from now on
      responses:
        "200":
          description: One event for each change, and two for a rename or move
          content:
            text/event-stream:
              schema: { $ref: "#/components/schemas/Change" }
        4XX: { $ref: "#/components/responses/Problem" }

components:
  securitySchemes:
    admin: { type: http, scheme: basic }
  parameters:
    dn: { name: dn, in: query, description: The suffix by default, schema: { type: string } }
    prefix: { name: prefix, in: query, description: Only names that start with this, schema: { type: string } }
    after: { name: after, in: query, description: The last name of the page before, schema: { type: string } }
    count: { name: count, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
  requestBodies:
    Fixtures:
      description: The text of a fixtures file, in JSON, YAML or LDIF. A faulty one changes nothing.
      required: true
      content:
        text/*: { schema: { type: string } }
        application/*: { schema: { type: string } }
  responses:
    Problem:
      description: Why the request was refused
      content:
        application/problem+json:
          schema:
            type: object
            required: [status, detail]
            properties: { status: { type: integer }, title: { type: string }, detail: { type: string } }
  schemas:
    About:
      type: object
      required: [title, dialect, url, ldapUrl, operations, streams]
      properties:
        title: { type: string }
        dialect: { type: string }
        url: { type: string }
        ldapUrl: { type: string }
        operations: { type: array, items: { type: string }, description: The names that a fault's `on` takes }
        streams: { type: array, items: { type: string }, description: The same for streams }
        channels: { type: array, items: { $ref: "#/components/schemas/DeclaredChannel" } }
    DeclaredChannel:
      type: object
      required: [name, address, messages]
      properties:
        name: { type: string }
        address: { type: string }
        messages: { type: array, items: { type: string } }
    Facts:
      type: array
      description: What the Contract says, in words for people
      items:
        type: object
        required: [label, text]
        properties:
          label: { type: string }
          text: { type: string }
          link:
            type: object
            required: [kind, name]
            properties: { kind: { enum: [operation, channel, records] }, name: { type: string } }
    Outline:
      type: object
      required: [groups, channels]
      properties:
        groups:
          type: array
          items:
            type: object
            required: [operations]
            properties:
              collection: { type: string, description: Its path. Absent for the operations that are in none }
              operations: { type: array, items: { $ref: "#/components/schemas/OperationSummary" } }
        channels: { type: array, items: { $ref: "#/components/schemas/ChannelDetail" } }
    OperationSummary:
      type: object
      required: [name, method, path]
      properties:
        name: { type: string }
        method: { type: string }
        path: { type: string }
        summary: { type: string }
        role: { type: string }
    OperationDetail:
      allOf:
        - $ref: "#/components/schemas/OperationSummary"
        - type: object
          required: [facts, example]
          properties:
            facts: { $ref: "#/components/schemas/Facts" }
            example: { $ref: "#/components/schemas/ExampleRequest" }
    ExampleRequest:
      type: object
      required: [parameters, headers, records]
      properties:
        parameters: { type: array, items: { $ref: "#/components/schemas/ExampleParameter" } }
        conditions: { type: array, items: {}, description: As in the Contract }
        headers: { type: object, additionalProperties: { type: string } }
        body: { type: string, description: As it is sent }
        records: { type: array, items: { type: string }, description: The paths of up to 50 that it could be aimed at }
        record: { type: string, description: The one that it is aimed at }
        stream:
          enum: ["off", "on", always]
          description: Whether it asks for the stream. Absent where there is none
    ExampleParameter:
      type: object
      required: [name, in, type, choices]
      properties:
        name: { type: string }
        in: { enum: [path, query, header, cookie] }
        required: { type: boolean }
        style: { type: string }
        explode: { type: boolean }
        innerStyles: { type: array, items: { type: string } }
        type: { type: string }
        choices: { type: array, items: { type: string } }
        value: { type: string, description: JSON for a list or an object }
    ChannelDetail:
      type: object
      required: [name, address, transports, facts]
      properties:
        name: { type: string }
        address: { type: string }
        summary: { type: string }
        transports: { type: array, items: { type: string } }
        operation: { type: string, description: The one that streams it }
        socket: { type: string, description: The path of its WebSocket }
        facts: { $ref: "#/components/schemas/Facts" }
    Records:
      type: object
      required: [collection, path, facts, total, records, hasMore, alike]
      properties:
        collection: { type: string, description: Its path in the contract }
        path: { type: string, description: "With the parameters filled in, if any record is there to hold it" }
        facts: { $ref: "#/components/schemas/Facts" }
        total: { type: integer }
        records:
          type: array
          items:
            type: object
            required: [name, path, excerpt]
            properties:
              name: { type: string }
              path: { type: string }
              excerpt: { type: string, description: The first 200 characters of its JSON }
        hasMore: { type: boolean }
        alike: { type: array, items: { type: string }, description: The paths of up to 50 collections of its kind }
        selected:
          type: object
          description: The record that was named, which need not exist
          required: [dn, path, below]
          properties:
            dn: { type: string }
            path: { type: string }
            below: { type: array, items: { type: string }, description: The paths of its own collections }
    Emission:
      type: object
      required: [channel]
      additionalProperties: false
      properties:
        channel: { type: string, description: "Its name, or its address with or without the parameters filled in" }
        message: { type: string, description: The first that the payload fits by default }
        payload: { description: Made up by default }
        parameters: { type: object, description: Of the channel's address }
        headers: { type: object }
        key: { description: Of a Kafka record }
    SentMessage:
      type: object
      required: [channel, message, address, payload]
      properties:
        channel: { type: string }
        message: { type: string }
        address: { type: string, description: "The channel's, with its parameters filled in" }
        payload: {}
    Move:
      type: object
      required: [path]
      additionalProperties: false
      properties:
        path: { type: string, description: "The record's URL path, or the DN of any entry" }
        to: { type: string, description: "The path or DN of its new parent, or of the collection there" }
        id: { type: [string, integer], description: Its new id or RDN }
    Request:
      type: object
      required: [id, time, method, url, status, milliseconds]
      properties:
        id: { type: integer }
        time: { type: string, format: date-time }
        method: { type: string, examples: [GET, LDAP search] }
        url: { type: string, description: Or the DN }
        status: { type: integer, description: Or the LDAP result code }
        milliseconds: { type: number }
        reason: { type: string, description: Why it was refused }
        operation: { type: string, description: The name of the operation that it reached }
        headers: { type: object, additionalProperties: { type: string }, description: With credentials masked }
        body: { description: "JSON, or else text. One over 64 KiB is replaced by a note" }
        responseBody: { description: Likewise }
    Sandbox:
      type: object
      required: [id, url, controlUrl]
      properties:
        id: { type: string }
        url: { type: string, description: Where the contract's paths start }
        controlUrl: { type: string, description: Where its own control routes start }
    Action:
      type: object
      required: [action, object, arguments]
      properties:
        action: { type: string }
        object: { type: string, description: The path of its object within the API }
        arguments: { type: object }
    Stream:
      type: object
      required: [id, name, url, opened, events]
      properties:
        id: { type: integer }
        name: { type: string, description: "The channel's name, or `syncrepl`" }
        url: { type: string, description: Or the base DN }
        opened: { type: string, format: date-time }
        events: { type: integer, description: How many it has been sent }
    Fault:
      type: object
      required: [kind]
      additionalProperties: false
      properties:
        id: { type: integer, readOnly: true }
        kind:
          enum: [delay, error, drop, cut, duplicate, reorder, cutRename, withholdReady, expireCookies]
          description: The first three meet HTTP requests, and the others streams and syncrepl.
        on:
          type: string
          description: "The name of an operation or channel, a route such as `GET /pets/{id}`, or `syncrepl`. All by default"
        stream: { type: integer, description: The id of one open stream }
        once: { type: boolean, description: Whether it is cleared when it has struck }
        ms:
          type: integer
          minimum: 0
          maximum: 3600000
          description: "For `delay`. For `reorder`, how long an event waits for the next: 1000 by default"
        status: { type: integer, minimum: 400, maximum: 599, description: "For `error`" }
        message: { type: string, description: "For `error`" }
        handled: { type: boolean, description: "For `drop`: the request takes effect, and only its answer is lost" }
        afterEvents: { type: integer, minimum: 0, description: "For `cut`, counted from now. 0 by default" }
    TokenRequest:
      type: object
      properties:
        grant_type: { type: string, description: "client_credentials, which is the default, or password" }
        scope: { type: string, description: Separated by spaces. All that the user has by default }
        expires_in: { type: integer, description: "Seconds, 3600 by default. 0 or less gives an expired token" }
        client_id: { type: string, description: "The subject, if it is a user's name" }
        username: { type: string, description: The subject. The first user by default }
        password: { type: string }
    Token:
      type: object
      required: [access_token, token_type, expires_in, scope]
      properties:
        access_token: { type: string }
        token_type: { const: Bearer }
        expires_in: { type: integer }
        scope: { type: string }
    Summary:
      type: object
      required: [dn, name, kind, childCount]
      properties:
        dn: { type: string }
        name: { type: string, description: "A record's id, or else the RDN" }
        kind: { enum: [record, collection, other] }
        path: { type: string, description: The URL path of a record or collection }
        childCount: { type: integer }
    Entry:
      allOf:
        - $ref: "#/components/schemas/Summary"
        - type: object
          required: [ldif]
          properties:
            record: { type: object, description: As it is stored }
            attributes: { type: object, description: Those of a free-form entry }
            ldif: { type: string }
    Children:
      type: object
      required: [children, hasMore]
      properties:
        children: { type: array, items: { $ref: "#/components/schemas/Summary" } }
        hasMore: { type: boolean }
    Change:
      type: object
      required: [op, csn, uuid, dn, kind]
      properties:
        op: { enum: [add, modify, delete] }
        csn: { type: integer, description: The same for both halves of a rename }
        half: { enum: [first, second], description: Present in a rename or move }
        uuid: { type: string }
        dn: { type: string }
        kind: { enum: [record, collection, other] }
        path: { type: string }
