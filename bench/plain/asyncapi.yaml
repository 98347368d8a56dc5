asyncapi: 3.0.0
info: { title: Parcel events, version: "1" }
servers:
  web: { host: parcels.example.org, protocol: https }
  socket: { host: parcels.example.org, protocol: wss }
channels:
  events:
    address: /events
    messages:
      parcelUpdated: { payload: { $ref: "openapi.yaml#/components/schemas/Parcel" } }
operations:
  parcelEvents: { action: send, channel: { $ref: "#/channels/events" } }
