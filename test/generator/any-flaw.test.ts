import { expect, test } from "vitest";
import { InputError } from "../../common/input/input-error.js";
import { printTypes } from "../../generator/emit/print-types.js";
import { readModel } from "../../generator/load/read-model.js";
import { refTo } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { json, object, openapi, ref, text } from "../support/contracts.js";
import { createProject } from "../support/project.js";

const info = { title: "Kilns", version: "1" };
const to = (pointer: string) => ({ $ref: `#/${pointer}` });
const kiln = {
  ...object({ id: { ...text, readOnly: true, pattern: "^k", format: "uuid", default: "k" } }, ["id"]),
  description: "A kiln",
  additionalProperties: {
    type: "array",
    items: { type: ["integer"], enum: [1], minimum: 0 },
    minItems: 1,
    nullable: true,
  },
  patternProperties: { "^x": text },
  dependentRequired: { id: ["id"] },
  not: { const: 1 },
};
const fuel = { oneOf: [ref("Kiln"), { allOf: [text] }], discriminator: { propertyName: "id", mapping: { k: "Kiln" } } };
const posted = { post: { requestBody: json(text), responses: { 204: { description: "" } } } };

const documents = {
  openapi: openapi(
    {
      "/kilns/{id}": {
        parameters: [to("components/parameters/id")],
        put: {
          operationId: "putKiln",
          summary: "Put",
          deprecated: true,
          security: [{ key: ["write"] }],
          parameters: [{ name: "q", in: "query", style: "form", explode: true, content: json(text).content }],
          requestBody: {
            required: true,
            content: { "multipart/form-data": { schema: ref("Kiln"), encoding: { id: { style: "form" } } } },
          },
          responses: {
            200: json({ anyOf: [ref("Fuel"), text] }, { examples: { a: { value: 1 } } }),
            404: to("components/responses/gone"),
          },
          callbacks: { done: { "{$url}": posted } },
        },
      },
    },
    {},
    {
      servers: [{ url: "/{v}", variables: { v: { default: "v1", enum: ["v1"] } } }],
      webhooks: { cooled: posted },
      components: {
        schemas: { Kiln: kiln, Fuel: fuel },
        parameters: { id: { name: "id", in: "path", required: true, schema: text } },
        responses: { gone: { description: "", headers: { Age: to("components/headers/age") } } },
        headers: { age: { schema: text } },
        securitySchemes: { key: { type: "apiKey", in: "header", name: "Key" } },
      },
    },
  ),
  swagger: {
    swagger: "2.0",
    info,
    host: "kilns.example",
    basePath: "/v1",
    schemes: ["https"],
    produces: ["application/json"],
    security: [{ oauth: ["write"] }],
    securityDefinitions: { oauth: { type: "oauth2", flow: "implicit", scopes: { write: "" } } },
    paths: {
      "/kilns/{id}": {
        parameters: [to("parameters/id")],
        put: {
          consumes: ["multipart/form-data"],
          tags: ["kilns"],
          parameters: [{ name: "heat", in: "formData", type: "array", items: text, collectionFormat: "csv" }],
          responses: {
            200: {
              schema: to("definitions/Id"),
              headers: { Age: { type: "integer" } },
              examples: { "text/plain": "k" },
            },
          },
        },
        post: { parameters: [{ name: "b", in: "body", required: true, schema: text }], responses: { 204: {} } },
      },
    },
    parameters: { id: { name: "id", in: "path", type: "string" } },
    definitions: { Id: text },
  },
  asyncapi2: {
    asyncapi: "2.6.0",
    info,
    servers: { web: { url: "{host}", protocol: "http", variables: { host: { default: "a" } } } },
    channels: {
      "/kilns/{id}": {
        servers: ["web"],
        parameters: { id: { schema: { type: "integer" } } },
        subscribe: {
          operationId: "watch",
          traits: [{ bindings: { http: { type: "request", method: "GET" } } }],
          message: { oneOf: [to("components/messages/hot")] },
        },
      },
    },
    components: { messages: { hot: { name: "hot", payload: text, examples: [{ payload: "a" }] } } },
  },
  asyncapi3: {
    asyncapi: "3.0.0",
    info,
    servers: { web: { host: "a", pathname: "/v1", protocol: "http" } },
    channels: {
      kiln: {
        address: "/kilns/{id}",
        servers: [to("servers/web")],
        parameters: { id: { enum: ["k"] } },
        messages: { hot: to("components/messages/hot") },
      },
    },
    operations: {
      watch: { action: "send", channel: to("channels/kiln"), messages: [to("channels/kiln/messages/hot")] },
    },
    components: { messages: { hot: { payload: text, traits: [{ contentType: "text/plain" }] } } },
  },
};

const wrongValues = [null, 7, "word", [null, 7], { odd: null }];

/** The document with each of its values in turn replaced. */
function* spoiled(value: any, wrong: unknown, path = ""): Generator<[path: string, document: unknown]> {
  if (typeof value !== "object") return;
  for (const key of Object.keys(value)) {
    const withMember = (member: unknown) =>
      Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: member });
    yield [`${path}/${key}`, withMember(wrong)];
    for (const [inner, member] of spoiled(value[key], wrong, `${path}/${key}`)) yield [inner, withMember(member)];
  }
}

test.for(Object.entries(documents))(
  "whichever value of %s is wrong, the rest loads and gets types",
  { timeout: 300_000 },
  async ([kind, document]) => {
    const { write, root } = createProject();
    const failures: string[] = [];
    for (const [turn, wrong] of wrongValues.entries()) {
      for (const [index, [path, spoilt]] of [...spoiled(document, wrong)].entries()) {
        // In the usual run each value gets only one of them.
        if (!process.env.LIVESPEC_FUZZ && index % wrongValues.length !== turn) continue;
        if (/^\/(openapi|swagger|asyncapi)$/.test(path)) continue;
        const files = [write("api.json", JSON.stringify(spoilt))];
        const [openapi, asyncapi] = kind.startsWith("async") ? [[], files] : [files, []];
        try {
          const { model } = await readModel({ openapi, asyncapi, overlay: [], out: root });
          printTypes(model.typesDocument());
          const { schemas } = model.contract;
          for (const name of Object.keys(schemas)) Validator.for(schemas, "request").check(refTo(name), {});
        } catch (error) {
          if (!(error instanceof InputError && /^.*\$ref "[^"]*" points at[^\n]*$/m.test(error.message)))
            failures.push(`${path} as ${JSON.stringify(wrong)}: ${String(error)}`);
        }
      }
    }
    expect(failures).toEqual([]);
  },
);
