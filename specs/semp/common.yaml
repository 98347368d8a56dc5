# What the config, monitor and action documents share.
components:
  parameters:
    count:
      name: count
      in: query
      description: The most objects that a page may hold. The operation's x-maxCount is the upper limit.
      schema: { type: integer, minimum: 1, default: 10 }
    cursor:
      name: cursor
      in: query
      description: Where to go on from, as given in meta.paging.cursorQuery of the page before.
      schema: { type: string }
    opaquePassword:
      name: opaquePassword
      in: query
      description: A key of 8 to 128 characters under which secrets are read and written back. Needs HTTPS.
      schema: { type: string }
    select:
      name: select
      in: query
      description: The attributes to return. `*` is a wildcard, a dot descends and a leading `-` leaves out.
      style: form
      explode: false
      schema: { type: array, items: { type: string } }
    where:
      name: where
      in: query
      description: Conditions that must all hold, such as `queueName==orders*` or `maxTtl>=5`.
      style: form
      explode: false
      schema: { type: array, items: { type: string } }
  responses:
    Done:
      description: It was done.
      content: { application/json: { schema: { $ref: "#/components/schemas/SempMetaOnlyResponse" } } }
    Failure:
      description: Nothing was changed, and meta.error says why.
      content: { application/json: { schema: { $ref: "#/components/schemas/SempMetaOnlyResponse" } } }
  schemas:
    SempMetaOnlyResponse:
      type: object
      required: [meta]
      properties:
        meta: { $ref: "#/components/schemas/SempMeta" }
    SempMeta:
      type: object
      required: [request, responseCode]
      properties:
        count: { type: integer, format: int64, description: How many objects all pages hold together. }
        error: { $ref: "#/components/schemas/SempError" }
        paging: { $ref: "#/components/schemas/SempPaging" }
        request: { $ref: "#/components/schemas/SempRequest" }
        responseCode: { type: integer, format: int32, description: Repeats the HTTP status. }
    SempError:
      type: object
      required: [code, description, status]
      properties:
        code: { type: integer, format: int32, description: A stable number such as 6. }
        description: { type: string, description: The cause in words. }
        status: { type: string, description: A name for the code such as NOT_FOUND. }
    SempPaging:
      type: object
      description: Absent from the last page.
      required: [cursorQuery, nextPageUri]
      properties:
        cursorQuery: { type: string }
        nextPageUri: { type: string }
    SempRequest:
      type: object
      required: [method]
      properties:
        method: { type: string }
        uri: { type: string }
    SempCollection:
      type: object
      properties:
        count: { type: integer, format: int64, description: How many objects the child collection holds. }
