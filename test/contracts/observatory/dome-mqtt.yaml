# AsyncAPI 2 on a broker, with a parameter and a trait.
asyncapi: 2.6.0
info: { title: Domes, version: "1" }
servers:
  site: { url: "localhost:{port}", protocol: mqtt, variables: { port: { default: "1883" } } }
channels:
  domes/{dome}/shutter:
    parameters: { dome: { schema: { type: string } } }
    publish:
      operationId: moveShutter
      message:
        traits: [{ headers: { type: object, properties: { operator: { type: string } } } }]
        payload: { type: object, properties: { percentOpen: { type: integer, minimum: 0, maximum: 100 } } }
