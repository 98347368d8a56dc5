asyncapi: 3.0.0
info: { title: Order events, version: "1" }
servers:
  web: { host: orders.example.org, protocol: https }
  socket: { host: orders.example.org, protocol: wss }
channels:
  events:
    address: /events
    messages:
      orderCreated: { payload: { $ref: "#/components/schemas/Order" } }
      orderShipped: { payload: { properties: { orderId: { type: integer }, shippedAt: { type: string } } } }
      orderDeleted: { payload: { properties: { orderId: { type: integer } } } }
operations:
  orderEvents: { action: send, channel: { $ref: "#/channels/events" } }
components:
  schemas:
    Order:
      type: object
      properties: { id: { type: integer }, item: { type: string } }
