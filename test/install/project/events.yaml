asyncapi: 3.0.0
info: { title: Note events, version: "1" }
servers:
  local: { host: "localhost:4010", protocol: http }
channels:
  changes:
    address: /changes
    messages:
      changed: { payload: { $ref: "api.yaml#/components/schemas/Note" } }
operations:
  receiveChanges: { action: send, channel: { $ref: "#/channels/changes" } }
