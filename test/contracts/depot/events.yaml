# AsyncAPI 3 with no server, so on every broker: bindings, parameters, headers, and a request with its reply.
asyncapi: 3.0.0
info: { title: Depot events, version: "1" }
channels:
  created:
    address: parcels.created
    bindings: { amqp: { is: routingKey, exchange: { name: depot, type: topic } }, kafka: { topic: depot-parcels } }
    messages:
      parcelCreated: { payload: { $ref: "openapi.yaml#/components/schemas/Parcel" } }
  weighed:
    address: scales/{scale}/weighed
    parameters: { scale: {} }
    messages:
      weighed:
        headers: { type: object, properties: { shift: { type: integer } } }
        payload: { type: object, required: [load], properties: { load: { type: integer, minimum: 0 } } }
  gate:
    address: gate
    bindings: { amqp: { is: queue, queue: { name: gate-states } } }
    messages:
      gate: { payload: { type: object, required: [isOpen], properties: { isOpen: { type: boolean } } } }
  tare:
    address: tare/{scale}
    parameters: { scale: { enum: [north, south] } }
    messages:
      tare: { payload: { type: object, required: [offset], properties: { offset: { type: integer } } } }
  chat:
    address: chat
    messages:
      line: { payload: { type: object, required: [text], properties: { text: { type: string } } } }
  quotes:
    address: quotes
    bindings: { amqp: { is: queue, queue: { name: quote-requests } } }
    messages:
      question: { payload: { type: object, required: [zone], properties: { zone: { type: integer } } } }
  prices:
    address: prices
    messages:
      answer:
        payload:
          type: object
          required: [zone, cents]
          properties: { zone: { type: integer }, cents: { type: integer } }
operations:
  parcelCreated: { action: send, channel: { $ref: "#/channels/created" } }
  weighed: { action: send, channel: { $ref: "#/channels/weighed" } }
  gate: { action: send, channel: { $ref: "#/channels/gate" }, bindings: { mqtt: { qos: 1, retain: true } } }
  tare: { action: receive, channel: { $ref: "#/channels/tare" } }
  say: { action: send, channel: { $ref: "#/channels/chat" }, bindings: { mqtt: { qos: 1 } } }
  hear: { action: receive, channel: { $ref: "#/channels/chat" } }
  quote:
    action: receive
    channel: { $ref: "#/channels/quotes" }
    reply: { channel: { $ref: "#/channels/prices" } }
