openapi: openapi.yaml
fixtures: fixtures.yaml
