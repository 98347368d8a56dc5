dialect: semp
openapi: [config.yaml, monitor.yaml, action.yaml]
fixtures: fixtures.yaml
out: ../../generated/semp
# Who `--auth` lets in.
users:
  - { name: admin, password: admin, token: admin-token, access: { global: admin } }
  - { name: viewer, password: viewer, token: viewer-token, access: { global: read-only } }
  - { name: shop, password: shop, token: shop-token, access: { vpn/shop: read-write } }
