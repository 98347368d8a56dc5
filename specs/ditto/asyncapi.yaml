asyncapi: 3.0.0
info:
  title: Ditto streams
  version: "2"
  description: >
    An unofficial description of the Server-Sent Events of Eclipse Ditto, written from its published behaviour. The
    Ditto project has not reviewed it. `Accept: text/event-stream` asks for a stream, which takes the query parameters
    of the GET operation at its address.
defaultContentType: application/json
servers:
  local:
    host: localhost:8080
    pathname: /api/2
    protocol: http

channels:
  changes:
    address: /things
    description: >
      One event for each change from now on, without an id. Nothing is replayed. Each idle second brings an event with
      empty data, which is to be skipped.
    messages:
      message: { $ref: "#/components/messages/change" }
  search:
    address: /search/things
    description: >
      One event for each match, in order, and then the stream closes. An event's id is the Thing's id: repeat the query
      with it as `Last-Event-ID` to go on after that Thing. If that Thing is gone or unreadable, or the search fails
      midway, the last event has no id and holds an error body (`status`, `error`, `message`) in place of a Thing.
    messages:
      message: { $ref: "#/components/messages/match" }

operations:
  receiveChanges:
    action: receive
    summary: Follow changes to Things
    channel: { $ref: "#/channels/changes" }
  receiveSearch:
    action: receive
    summary: Stream the Things that match a search
    channel: { $ref: "#/channels/search" }

components:
  messages:
    change:
      name: message
      payload: { $ref: "#/components/schemas/ThingChange" }
      examples:
        - payload: { thingId: "org.example.plant:fan-1", features: { fan: { properties: { rpm: 900 } } } }
    match:
      name: message
      payload: { $ref: "./openapi.yaml#/components/schemas/Thing" }
  schemas:
    ThingChange:
      type: object
      description: What was written, nested as in a Thing. A deletion has only `thingId`.
      additionalProperties: true
      properties:
        thingId: { type: string }
        policyId: { type: string }
        definition: { description: "A string, or `{}` after a patch of null." }
        acl: { type: object, additionalProperties: {} }
        attributes: { type: object, additionalProperties: {} }
        features:
          type: object
          additionalProperties: { $ref: "#/components/schemas/FeatureChange" }
        _namespace: { type: string }
        _revision: { type: integer }
        _created: { type: string, format: date-time }
        _modified: { type: string, format: date-time }
        _metadata: { type: object, additionalProperties: {} }
        _context: { $ref: "#/components/schemas/ChangeContext" }
    FeatureChange:
      type: object
      additionalProperties: true
      properties:
        definition: { description: "An array of strings, or `{}` after a patch of null." }
        properties: { type: object, additionalProperties: {} }
        desiredProperties: { type: object, additionalProperties: {} }
    ChangeContext:
      type: object
      description: The write behind a change. It appears when `fields` selects it.
      properties:
        topic: { type: string, examples: [org.example.plant/fan-1/things/twin/events/modified] }
        path: { type: string, examples: [/features/fan/properties/rpm] }
        value: {}
        headers: { type: object, additionalProperties: {} }
