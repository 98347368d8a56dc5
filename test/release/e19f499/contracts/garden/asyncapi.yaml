asyncapi: 3.0.0
info: { title: Garden, version: "1" }
servers:
  broker: { host: "localhost:1883", protocol: mqtt }
channels:
  valve:
    address: valves/{valveId}
    parameters: { valveId: {} }
    messages:
      valveSet:
        payload: { type: object, required: [open], properties: { open: { type: boolean } } }
operations:
  setValve: { action: send, channel: { $ref: "#/channels/valve" } }
  onValve: { action: receive, channel: { $ref: "#/channels/valve" } }
