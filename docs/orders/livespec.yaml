openapi: orders.yaml
asyncapi: order-events.yaml
live: true
