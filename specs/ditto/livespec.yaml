dialect: ditto
openapi: openapi.yaml
asyncapi: asyncapi.yaml
fixtures: fixtures.yaml
out: ../../generated/ditto
users:
  - { name: ditto, password: ditto, token: ditto-token }
  - { name: guest, password: guest, token: guest-token }
