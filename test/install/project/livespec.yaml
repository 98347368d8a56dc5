openapi: api.yaml
asyncapi: events.yaml
out: api
