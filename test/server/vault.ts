import { json, object, openapi, ref, text } from "../support/contracts.js";

const error = json(ref("Error"));
const guarded = (operationId: string, security: object[] | undefined, more = {}) => ({
  operationId,
  security,
  responses: { 200: json({}), 401: error },
  ...more,
});
const lines = { 200: { description: "", content: { "text/event-stream": { schema: { type: "object" } } } } };

/** A contract with every kind of security scheme, and an error body that is not trivial to fill. */
export const vault = {
  openapi: openapi(
    {
      "/usual": { get: guarded("usual", undefined) },
      "/open": { get: guarded("open", []) },
      "/optional": { get: guarded("optional", [{}, { oauth: [] }]) },
      "/either": { get: guarded("either", [{ basic: [] }, { header: [], query: [] }, { oauth: ["read"] }]) },
      "/session": { get: guarded("session", [{ cookie: ["admin"] }, { tls: [] }]) },
      "/events": { get: guarded("events", [{ oauth: ["read"] }], { responses: lines }) },
      "/items": {
        post: guarded("add", [{ oauth: ["read", "write"] }], {
          requestBody: { required: true, ...json(object({ name: text }, ["name"])) },
          responses: { 200: json({}), 400: error, 409: json(object({ reason: text }, ["reason"])) },
        }),
      },
    },
    {},
    {
      info: { title: 'The "Vault"\r\n€', version: "1" },
      security: [{ oauth: [] }],
      components: {
        schemas: {
          Error: object(
            {
              error: object(
                {
                  message: text,
                  status: { type: "integer" },
                  code: { enum: ["UNKNOWN", "NOT_FOUND", "UNAUTHENTICATED", "INVALID_ARGUMENT"] },
                  at: { type: "string", format: "date-time" },
                  trace: text,
                },
                ["code", "at", "trace"],
              ),
            },
            [],
            { additionalProperties: false },
          ),
        },
        securitySchemes: {
          oauth: { type: "openIdConnect", openIdConnectUrl: "/openid" },
          basic: { type: "http", scheme: "Basic" },
          header: { type: "apiKey", in: "header", name: "X-Key" },
          query: { type: "apiKey", in: "query", name: "app" },
          cookie: { type: "apiKey", in: "cookie", name: "sid" },
          tls: { type: "mutualTLS" },
        },
      },
    },
  ),
  asyncapi: {
    asyncapi: "3.0.0",
    info: { title: "Vault", version: "1" },
    servers: {
      live: { host: "localhost", protocol: "ws", security: [{ $ref: "#/components/securitySchemes/ticket" }] },
    },
    channels: { chat: { address: "/chat", messages: { hello: { payload: {} } } } },
    operations: {
      greet: {
        action: "send",
        channel: { $ref: "#/channels/chat" },
        security: [{ type: "openIdConnect", openIdConnectUrl: "http://localhost/openid", scopes: ["read"] }],
      },
    },
    components: {
      securitySchemes: {
        ticket: { type: "httpApiKey", in: "query", name: "ticket" },
        oauth: { type: "openIdConnect", openIdConnectUrl: "http://localhost/openid" },
      },
    },
  },
};
