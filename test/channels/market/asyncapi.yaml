asyncapi: 3.0.0
info: { title: Market, version: "1" }
servers:
  http: { host: "localhost:3000", protocol: sse }
  socket: { host: "localhost:3000", protocol: ws }
channels:
  orderEvents:
    address: /events/whole
    servers: [$ref: "#/servers/http"]
    messages: &whole
      orderCreated: { payload: { $ref: "openapi.yaml#/components/schemas/Order" } }
      orderUpdated: { payload: { $ref: "openapi.yaml#/components/schemas/Order" } }
      orderDeleted: { payload: { $ref: "openapi.yaml#/components/schemas/Order" } }
  orderIds:
    address: /events/ids
    servers: [$ref: "#/servers/http"]
    messages:
      orderChanged:
        payload:
          type: object
          required: [type, orderId]
          properties:
            type: { type: string, enum: [order.created, order.updated, order.deleted] }
            orderId: { type: string }
  orderCounts:
    address: /events/counts
    servers: [$ref: "#/servers/http"]
    messages:
      orderCounted:
        x-livespec: { collection: /orders, on: [create, update, delete], record: /data }
        payload:
          type: object
          required: [type, data]
          properties:
            type: { type: string, enum: [created, updated, deleted] }
            data:
              { type: object, required: [id, count], properties: { id: { type: string }, count: { type: integer } } }
  orderFeed:
    address: /feed
    servers: [$ref: "#/servers/socket"]
    messages: *whole
  desk:
    address: /desks/{deskId}
    servers: [$ref: "#/servers/socket"]
    parameters: { deskId: { enum: [north, south] } }
    bindings:
      ws: { query: { type: object, properties: { depth: { type: integer, maximum: 9 } } } }
    messages:
      tick: { payload: { type: object, required: [beat], properties: { beat: { type: integer, minimum: 0 } } } }
      note: { payload: { type: object, required: [text], properties: { text: { type: string, maxLength: 9 } } } }
      ask:
        correlationId: { location: "$message.payload#/ref" }
        payload: { type: object, required: [symbol], properties: { ref: { type: string }, symbol: { type: string } } }
      quote:
        correlationId: { location: "$message.payload#/askRef" }
        payload: { type: object, required: [price], properties: { askRef: { type: string }, price: { type: number } } }
operations:
  orderEvents: { action: send, channel: { $ref: "#/channels/orderEvents" } }
  orderIds: { action: send, channel: { $ref: "#/channels/orderIds" } }
  orderCounts: { action: send, channel: { $ref: "#/channels/orderCounts" } }
  sendFeed: { action: send, channel: { $ref: "#/channels/orderFeed" } }
  sendTick: { action: send, channel: { $ref: "#/channels/desk" }, messages: [$ref: "#/channels/desk/messages/tick"] }
  onNote: { action: receive, channel: { $ref: "#/channels/desk" }, messages: [$ref: "#/channels/desk/messages/note"] }
  onAsk:
    action: receive
    channel: { $ref: "#/channels/desk" }
    messages: [$ref: "#/channels/desk/messages/ask"]
    reply: { channel: { $ref: "#/channels/desk" }, messages: [$ref: "#/channels/desk/messages/quote"] }
