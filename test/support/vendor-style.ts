import { stringify } from "yaml";
import { contract } from "../../generated/subman/contract.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import { fieldsOf } from "../../runtime/contract/schema.js";
import { createProject } from "./project.js";

const at = (name: string, file = "") => ({ $ref: `${file}#/components/schemas/${name}` });
const content = (schema: object) => ({ content: { "application/json": { schema } } });
const query = (name: string, schema: object) => ({ name, in: "query", schema });
const uri = { type: "string", format: "uri" };

/** SubMan as its vendor describes it: other names, shared field sets, YAML anchors, and each of the known flaws. */
export function vendorStyleDocuments() {
  const schemas: any = {
    _id: { type: "object", required: ["id"], properties: { id: { type: "string", example: 7 } }, "x-order": 1 },
  };
  const paths: any = {
    "/": { get: { operationId: "get-root", responses: { 200: { description: "OK" } } } },
    "/rename": {
      post: {
        operationId: "post-rename",
        requestBody: content({ type: "object", properties: { url: uri, id: { type: "string" } } }),
        responses: { 200: { description: "OK" } },
      },
    },
  };
  const [channels, operations, messages]: any[] = [{}, {}, { ready: { payload: { type: "object" } } }];
  const reading = [query("subscribe", { type: "integer", enum: [0, 1] }), query("timestamps", { type: "boolean" })];
  const copying = [query("copy_uri", uri), query("copy_recursive", { type: "boolean" })];
  const withUrl = { type: "object", required: ["_url"], properties: { _url: uri } };

  for (const { path, itemPath, segment, record, references, operations: own, channel } of contract.collections) {
    const fields = [...fieldsOf(record, contract.schemas)].filter(([name]) => !/^id$|Timestamp$/.test(name));
    const properties = fields.map(([name, field]) => [
      name,
      !(name in references) ? field : field.items ? { type: "array", format: "uri", items: uri } : uri,
    ]);
    schemas[`_${segment}Fields`] = { type: "object", properties: Object.fromEntries(properties) };
    const required = segment === "subscriber" ? { required: ["subscriberId", "serviceId", "serviceStatus"] } : {};
    for (const name of [segment, `${segment}Create`])
      schemas[name] = { allOf: [at("_id"), at(`_${segment}Fields`)], ...required };
    for (const name of [`${segment}Replace`, `${segment}Patch`]) schemas[name] = { allOf: [at(`_${segment}Fields`)] };

    const operation = (method: string, on: string, parameters: object[], responses: object, body?: string) => ({
      [method]: {
        operationId: `${method}${on.replace(/[/{}]+/g, "-").replace(/-$/, "")}`,
        parameters,
        responses,
        ...(body && { requestBody: content(at(segment + body)) }),
      },
    });
    const read = (schema: object) => ({
      200: {
        description: "OK",
        content: { "application/json": { schema }, "text/event-stream": { schema: at(segment) } },
      },
    });
    const inPath = (template: string) =>
      parameterNames(template).map((name) => ({
        name,
        in: "path",
        required: true,
        schema: { type: name === "svlan" ? "integer" : "string" },
      }));
    const filters = contract.operations
      .find(({ name }) => name === own.list)!
      .parameters.filter(({ name }) => name.startsWith("filter_"));
    const filtering = filters.map(({ name }) => query(name, name.slice(7) in references ? uri : { type: "string" }));
    paths[path] = {
      parameters: inPath(path),
      ...operation("get", path, [...reading, ...filtering], read({ type: "array", items: at(segment) })),
      ...operation(
        "post",
        path,
        copying,
        { 201: { description: "Created" }, 409: { description: "Taken", ...content({}) } },
        "Create",
      ),
    };
    paths[itemPath] = {
      parameters: inPath(itemPath),
      ...operation(
        "get",
        itemPath,
        reading,
        read({ oneOf: [at(segment), { type: "object", additionalProperties: { type: "array" } }] }),
      ),
      ...operation("put", itemPath, copying, { 200: { description: "OK", ...content({}) } }, "Replace"),
      ...operation("patch", itemPath, copying, { 200: { description: "OK", ...content({}) } }, "Patch"),
      ...operation("delete", itemPath, [query("prune", { type: "boolean" })], { 200: { description: "OK" } }),
    };

    const body = { oneOf: [{ allOf: [at(segment, "./rest.yaml"), withUrl] }, at("_deleted")] };
    const payload = {
      type: "object",
      properties: {
        entryUUID: { type: "string", format: "uuid" },
        syncOp: { enum: ["present", "add", "modify", "delete"] },
        body,
      },
    };
    messages[`${segment}Entry`] = {
      payload,
      examples: [{ payload: { entryUUID: "1", syncOp: "add", body: { id: "a", _url: "/a" } } }],
    };
    const parameters = Object.fromEntries(parameterNames(path).map((name) => [name, {}]));
    const used = Object.fromEntries(
      ["ready", `${segment}Entry`].map((name) => [name, { $ref: `#/components/messages/${name}` }]),
    );
    channels[`${channel}Channel`] = {
      address: segment === "group" ? path : `${path}?subscribe=1`,
      ...(path.includes("{") && { parameters }),
      messages: used,
    };
    operations[channel!] = { action: "receive", channel: { $ref: `#/channels/${channel}Channel` } };
  }

  const info = { title: "Vendor", version: "1" };
  const _deleted = { allOf: [at("_id", "./rest.yaml"), withUrl] };
  const project = createProject({
    "rest.yaml": stringify({
      openapi: "3.1.0",
      info,
      servers: [{ url: "http://localhost:3000" }],
      paths,
      components: { schemas },
    }),
    "streams.yaml": stringify({
      asyncapi: "3.0.0",
      info,
      servers: { local: { host: "localhost:3000", protocol: "sse" } },
      channels,
      operations,
      components: { messages, schemas: { _deleted } },
    }),
  });
  return {
    project,
    flags: ["subman", "--openapi", project.path("rest.yaml"), "--asyncapi", project.path("streams.yaml")],
  };
}
