# With events.yaml: one collection whose writes come out on every broker.
openapi: 3.1.0
info: { title: Depot, version: "1" }
paths:
  /parcels:
    post:
      operationId: createParcel
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Parcel" } } } }
      responses:
        "201": { description: "", content: { application/json: { schema: { $ref: "#/components/schemas/Parcel" } } } }
  /parcels/{parcelId}:
    parameters: [{ name: parcelId, in: path, required: true, schema: { type: string } }]
    get:
      operationId: getParcel
      responses:
        "200": { description: "", content: { application/json: { schema: { $ref: "#/components/schemas/Parcel" } } } }
components:
  schemas:
    Parcel:
      type: object
      required: [id, grams]
      properties: { id: { type: string }, grams: { type: integer } }
