import { inPath, json, object, openapi, ref, text } from "./contracts.js";

const problem = json(object({ code: { type: "integer" }, message: text }, ["code", "message"]));
const none = { description: "" };
const wrapped = (schema: object) => json(object({ data: schema }, ["data"]));
const uuid = { type: "string", format: "uuid" };

/** Several ways to spell a collection: integer, UUID and client-made ids, envelopes, nesting, and a prefix. */
export const shopApi = openapi(
  {
    "/books": {
      get: {
        parameters: ["genre", "limit", "offset"].map((name) => ({
          name,
          in: "query",
          schema: name === "genre" ? { ...text, default: "poetry" } : { type: "integer" },
        })),
        responses: {
          200: json(
            object(
              {
                items: { type: "array", items: ref("Book") },
                total: { type: "integer" },
                next: { type: ["string", "null"] },
              },
              ["items", "total", "next"],
            ),
          ),
        },
      },
      post: {
        requestBody: { required: true, ...json(ref("Book")) },
        responses: { 201: json(ref("Book")), 422: problem },
      },
    },
    "/books/{bookId}": {
      parameters: [inPath("bookId", { type: "integer" })],
      get: { responses: { 200: json(ref("Book")), 404: problem } },
      put: { requestBody: json(ref("Book")), responses: { 200: json(ref("Book")), 404: problem, 422: problem } },
      patch: { requestBody: json({}), responses: { 204: none, 404: problem, 400: problem } },
      delete: { responses: { 204: none, 404: problem } },
    },
    "/books/{bookId}/reviews": {
      parameters: [inPath("bookId", { type: "integer" })],
      get: { responses: { 200: wrapped({ type: "array", items: ref("Review") }), 404: problem } },
      post: {
        requestBody: json(
          object({ review: object({ stars: { type: "integer" }, email: { ...text, writeOnly: true } }, ["stars"]) }, [
            "review",
          ]),
        ),
        responses: { 200: wrapped(ref("Review")), 404: problem },
      },
    },
    "/books/{bookId}/reviews/{id}": {
      parameters: [inPath("bookId", { type: "integer" }), inPath("id", uuid)],
      get: { responses: { 200: wrapped(ref("Review")), 404: problem } },
      delete: { responses: { 204: none, 404: problem } },
    },
    "/admin/{tenant}/users": {
      parameters: [inPath("tenant")],
      post: { requestBody: json(ref("User")), responses: { 201: none, 409: problem } },
    },
    "/admin/{tenant}/users/{name}": {
      parameters: [inPath("tenant"), inPath("name")],
      get: { responses: { 200: json(ref("User")) } },
      delete: { responses: { 200: json(ref("User")) } },
    },
    "/status": {
      get: {
        responses: {
          200: {
            description: "",
            headers: { "X-Load": { required: true, schema: { type: "integer", minimum: 3 } } },
            content: {
              "application/json": {
                schema: ref("Status"),
                examples: {
                  broken: { value: { state: 1 } },
                  up: { value: { state: "up" } },
                  down: { value: { state: "down" } },
                },
              },
              "application/xml": { schema: ref("Status") },
              "text/plain": { example: "fine" },
            },
          },
          503: problem,
        },
      },
    },
  },
  {
    Book: object(
      {
        id: { type: "integer", readOnly: true },
        title: text,
        genre: text,
        inStock: { type: "boolean", default: true },
        size: object({ w: { type: "number" }, h: { type: "number" } }),
        createdAt: { type: "string", format: "date-time", readOnly: true },
      },
      ["id", "title"],
      { additionalProperties: false },
    ),
    Review: object({ review_id: uuid, stars: { type: "integer" }, likes: { type: "integer" } }, [
      "review_id",
      "stars",
      "likes",
    ]),
    User: object({ name: text, password: { ...text, writeOnly: true } }, ["name", "password"]),
    Status: object({ state: { ...text, minLength: 2 } }, ["state"]),
  },
  { servers: [{ url: "https://shop.example/v1" }] },
);
