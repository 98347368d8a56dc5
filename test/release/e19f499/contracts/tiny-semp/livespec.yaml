dialect: semp
openapi: openapi.yaml
overlay: overlay.yaml
out: ../../recorded/tiny-semp/generated
users:
  - { name: admin, password: admin, access: { global: admin } }
  - { name: tenant, password: tenant, access: { site/main: read-write } }
