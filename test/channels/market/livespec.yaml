openapi: openapi.yaml
asyncapi: asyncapi.yaml
