dialect: ditto
openapi: openapi.yaml
out: ../../recorded/tiny-ditto/generated
