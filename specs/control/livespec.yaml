dialect: rest
openapi: openapi.yaml
out: ../../generated/control
