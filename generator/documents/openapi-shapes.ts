import { isObject, mapValues } from "../../runtime/base/json.js";
import { type Cursor, Flaw } from "./cursor.js";
import {
  anything,
  choice,
  type Context,
  flag,
  listOf,
  mapOf,
  mapping,
  orEmpty,
  orReference,
  orText,
  type Shape,
  text,
} from "./shapes.js";

// Only what the model or the types read is listed. Schemas are checked as they are converted.

export const methods = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
export const styles = [
  "simple",
  "form",
  "label",
  "matrix",
  "spaceDelimited",
  "pipeDelimited",
  "tabDelimited",
  "deepObject",
  "cookie",
  "pointer",
];

const evidentMediaTypes = new Map([
  ["*", "*/*"],
  ["json", "application/json"],
  ["xml", "application/xml"],
  ["pdf", "application/pdf"],
  ["text", "text/plain"],
  ["html", "text/html"],
  ["csv", "text/csv"],
]);

function mediaType(given: string, cursor: Cursor, { problems }: Context): string {
  if (given.includes("/")) return given;
  const meant = evidentMediaTypes.get(given.toLowerCase());
  if (meant === undefined) throw new Flaw(cursor, `"${given}" is not a media type, such as application/json.`);
  problems.warn(cursor, `"${given}" is not a media type, and is read as ${meant}.`);
  return meant;
}

function status(given: string, cursor: Cursor, { problems }: Context): string | undefined {
  if (given.startsWith("x-")) return undefined;
  const key = given.replace(/(?<=^\d{3}) .*/, "");
  if (!/^([1-5](\d\d|XX)|default)$/i.test(key))
    throw new Flaw(cursor, `"${given}" is not a status, a range such as 2XX, or "default".`, "key");
  if (key !== given) problems.warn(cursor, "a status has words after its number, which are ignored.");
  return key.length === 3 ? key.toUpperCase() : "default";
}

const unlessExtension = (key: string): string | undefined => (key.startsWith("x-") ? undefined : key);
const forEachMethod = (operation: Shape): Record<string, Shape> =>
  Object.fromEntries(methods.map((method) => [method, orEmpty(operation)]));

const prose = { summary: text, description: text, deprecated: flag };
const security = listOf(mapOf(listOf(text)));
const securityScheme = mapping({ type: text, scheme: text, in: text, name: text }, ["type"]);
const variable = orText("default", mapping({ default: text, enum: listOf(text) }));
const servers = listOf(orText("url", mapping({ url: text, variables: mapOf(variable) }, ["url"])));

const serialisation = { style: choice(styles), explode: flag };
const media = mapping({
  schema: anything,
  itemSchema: anything,
  encoding: mapOf(mapping({ ...serialisation, contentType: text })),
});
const content = mapOf(media, mediaType);
const value = { ...prose, ...serialisation, required: flag, allowEmptyValue: flag, schema: anything, content };
const header = orReference(mapping(value));
const location = choice(["path", "query", "header", "cookie", "querystring"]);
const parameter = orReference(mapping({ name: text, in: location, ...value }, ["name", "in"]));
const response = orReference(orText("description", mapping({ description: text, headers: mapOf(header), content })));

/** One whose media types are all left out would refuse every request, so it takes any. */
const bodyContent: Shape = (cursor, context) => {
  const declared = Object.keys(cursor.object());
  const kept = content(cursor, context) as object;
  return declared.length > 0 && Object.keys(kept).length === 0 ? { "*/*": {} } : kept;
};
const requestBody = orReference(mapping({ content: bodyContent, description: text, required: flag }, ["content"]));

const operation: Shape = mapping({
  ...prose,
  operationId: text,
  parameters: listOf(parameter),
  requestBody,
  responses: mapOf(response, status),
  callbacks: mapOf(mapOf((cursor, context) => pathItem(cursor, context), unlessExtension)),
  security,
});
const pathItem: Shape = mapping({
  ...prose,
  parameters: listOf(parameter),
  ...forEachMethod(operation),
  additionalOperations: mapOf(operation),
});

/** The components come last, so that a reference to a broken one meets the flaw itself, and not a gap. */
export const openApiShape = mapping({
  servers,
  basePath: text,
  security,
  paths: mapOf(pathItem, unlessExtension),
  webhooks: mapOf(pathItem),
  components: mapping({
    responses: mapOf(response),
    requestBodies: mapOf(requestBody),
    parameters: mapOf(parameter),
    headers: mapOf(header),
    pathItems: mapOf(pathItem),
    securitySchemes: mapOf(securityScheme),
  }),
});

/** With none left, the default applies. */
const mediaTypes: Shape = (cursor, context) => {
  const kept = listOf((each) => mediaType(each.text(), each, context))(cursor, context) as string[];
  return kept.length === 0 && cursor.items().length > 0 ? undefined : kept;
};
const swaggerCommon = { consumes: mediaTypes, produces: mediaTypes, schemes: listOf(text), security };
const swaggerValue: Record<string, Shape> = {
  description: text,
  collectionFormat: choice(["csv", "ssv", "tsv", "pipes", "multi"]),
  items: (cursor, context) => mapping(swaggerValue)(cursor, context),
};
const swaggerLocation = choice(["path", "query", "header", "cookie", "body", "formData"]);
const swaggerParameters = listOf(mapping({ in: swaggerLocation, name: text, required: flag, ...swaggerValue }, ["in"]));
const swaggerResponse = mapping({
  description: text,
  headers: mapOf(mapping(swaggerValue)),
  examples: mapOf(anything, mediaType),
});
const swaggerOperation = mapping({
  ...prose,
  ...swaggerCommon,
  operationId: text,
  parameters: swaggerParameters,
  // The conversion would make references of their responses, to components that the user's document lacks.
  "x-ms-examples": ({ value }) =>
    isObject(value)
      ? mapValues(value, (example) => ({ parameters: isObject(example) && example.parameters }))
      : undefined,
  responses: mapOf(orText("description", swaggerResponse), status),
});

/** What must hold before the conversion to OpenAPI 3, which would fail on it or lose its place. */
export const swaggerShape = mapping({
  ...swaggerCommon,
  host: text,
  basePath: text,
  securityDefinitions: mapOf(securityScheme),
  paths: mapOf(mapping({ parameters: swaggerParameters, ...forEachMethod(swaggerOperation) }), unlessExtension),
});
