dialect: semp
openapi: [config.yaml, monitor.yaml, action.yaml]
fixtures: fixtures.yaml
out: ../../generated/semp
