dialect: subman
openapi: openapi.yaml
asyncapi: asyncapi.yaml
overlay: overlay.yaml
fixtures: fixtures.yaml
out: ../../generated/subman
