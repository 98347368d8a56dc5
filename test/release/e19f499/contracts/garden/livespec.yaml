dialect: rest
openapi: [openapi.yaml]
asyncapi: asyncapi.yaml
overlay: [overlay.yaml]
fixtures: fixtures.yaml
out: ../../recorded/garden/generated
users:
  - { name: head, password: spade, token: head-token, access: { global: admin } }
  - { name: visitor, password: gate, token: visitor-token, scopes: [look] }
