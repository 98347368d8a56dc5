# AsyncAPI 3 alone: a stream over HTTP, and a request with its reply over a WebSocket.
asyncapi: 3.0.0
info: { title: Live sky, version: "1" }
servers:
  web: { host: example.org, protocol: https }
  socket: { host: example.org, protocol: wss }
channels:
  transits:
    address: /domes/{dome}/transits
    servers: [{ $ref: "#/servers/web" }]
    parameters: { dome: { enum: [east, west] } }
    messages: { transit: { payload: { $ref: schemas.yaml#/Body } } }
  clock:
    address: /
    servers: [{ $ref: "#/servers/socket" }]
    messages:
      ask: { payload: { type: object, properties: { n: { type: integer } } } }
      tell: { payload: { type: object, properties: { n: { type: integer }, siderealTime: { type: string } } } }
operations:
  followTransits: { action: receive, channel: { $ref: "#/channels/transits" } }
  askTime:
    action: send
    channel: { $ref: "#/channels/clock" }
    messages: [{ $ref: "#/channels/clock/messages/ask" }]
    reply: { channel: { $ref: "#/channels/clock" }, messages: [{ $ref: "#/channels/clock/messages/tell" }] }
