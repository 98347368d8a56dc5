asyncapi: 3.0.0
info: { title: Lending library events, version: "1" }
servers:
  web: { host: library.example.org, protocol: https }
  socket:
    host: library.example.org
    protocol: wss
    security: [{ type: http, scheme: bearer }]
channels:
  bookEvents:
    address: /branches/{branchId}/events
    description: Server-Sent Events. A reader resumes with `Last-Event-ID`.
    servers: [{ $ref: "#/servers/web" }]
    parameters: { branchId: {} }
    messages:
      bookCreated: { payload: { $ref: "openapi.yaml#/components/schemas/Book" } }
      bookUpdated: { payload: { $ref: "openapi.yaml#/components/schemas/Book" } }
      bookDeleted: { payload: { $ref: "openapi.yaml#/components/schemas/Book" } }
  loanEvents:
    address: /ws/members/{memberId}/loans
    servers: [{ $ref: "#/servers/socket" }]
    parameters: { memberId: {} }
    messages:
      loanCreated:
        payload:
          type: object
          required: [event, sentAt, loan]
          properties:
            event: { const: loan.created }
            sentAt: { type: string, format: date-time }
            loan: { $ref: "openapi.yaml#/components/schemas/Loan" }
      loanUpdated:
        payload:
          type: object
          required: [event, sentAt, loan]
          properties:
            event: { const: loan.updated }
            sentAt: { type: string, format: date-time }
            loan: { $ref: "openapi.yaml#/components/schemas/Loan" }
      loanDeleted:
        payload:
          type: object
          required: [event, sentAt, loan]
          properties:
            event: { const: loan.deleted }
            sentAt: { type: string, format: date-time }
            loan: { $ref: "openapi.yaml#/components/schemas/Loan" }
operations:
  sendBookEvents: { action: send, channel: { $ref: "#/channels/bookEvents" } }
  sendLoanEvents: { action: send, channel: { $ref: "#/channels/loanEvents" } }
