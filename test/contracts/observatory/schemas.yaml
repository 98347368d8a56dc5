SightingId: { type: string, pattern: "^sg_[0-9a-f]{12}$" }
Sighting:
  type: object
  required: [id, of]
  properties:
    id: { $ref: "#/SightingId", readOnly: true }
    remark: { type: string, maxLength: 40 }
    updatedAt: { type: string, format: date-time, readOnly: true }
    of:
      oneOf: [{ $ref: "#/Comet" }, { $ref: "#/Star" }]
      discriminator: { propertyName: kind, mapping: { comet: "#/Comet", star: "#/Star" } }
Seen:
  type: object
  required: [kind]
  properties: { kind: { type: string } }
Comet:
  allOf:
    [
      { $ref: "#/Seen" },
      { type: object, required: [tail], properties: { tail: { type: number, exclusiveMinimum: 0 } } },
    ]
Star:
  allOf: [{ $ref: "#/Seen" }, { type: object, properties: { magnitude: { type: number } } }]
Telescope:
  type: object
  properties:
    telescope_id: { type: string }
    dome: { type: string }
    door_code: { type: string, writeOnly: true }
    extras: {}
Body:
  type: object
  required: [name, satellites]
  properties:
    name: { type: string }
    orbits: { $ref: "#/Body" }
    satellites: { type: array, items: { $ref: "#/Body" } }
