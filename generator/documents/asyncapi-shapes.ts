import { isObject } from "../../runtime/base/json.js";
import { type Cursor, Flaw } from "./cursor.js";
import {
  anything,
  choice,
  type Context,
  listOf,
  mapOf,
  mapping,
  orEmpty,
  orReference,
  type Shape,
  text,
} from "./shapes.js";

// Only what the model reads, or the parser would fail on, is listed. The parser reports the rest.

const part = (fields: Record<string, Shape>, required?: string[]): Shape => orReference(mapping(fields, required));

const exampleKeys = ["name", "summary", "headers", "payload"];
const isExample = ({ value }: Cursor): boolean =>
  isObject(value) && Object.keys(value).some((key) => exampleKeys.includes(key) || key === "$ref");

/** People put an example under a name of its own, as OpenAPI does. */
function example(cursor: Cursor, { problems }: Context): unknown {
  if (isExample(cursor)) return cursor.value;
  const [first, ...others] = cursor.entries();
  if (!first) return undefined;
  const [name, inner] = first;
  const payload = [inner.get("payload"), inner.get("value")].find(({ exists }) => exists);
  if (others.length > 0 || !isObject(inner.value)) throw new Flaw(cursor, 'an example has no "payload".');
  problems.warn(inner, `an example is under the name "${name}", and is read as if it were not.`);
  return cursor.standIn({ payload: (payload ?? inner).value });
}

const examples: Shape = (cursor, context) => {
  if (!isObject(cursor.value) || isExample(cursor)) return listOf(example)(cursor, context);
  context.problems.warn(cursor, '"examples" must be a list, and is read as the list of its values.');
  return cursor
    .entries()
    .map(([, each]) => ({ payload: each.get("payload").value ?? each.get("value").value ?? each.value }));
};

const bindings = part({ http: part({ method: text }) });
const described = { summary: text, description: text, bindings };
const withTraits = (fields: Record<string, Shape>): Record<string, Shape> => ({
  ...fields,
  traits: listOf(part(fields)),
});

const messageFields = withTraits({
  ...described,
  name: text,
  messageId: text,
  contentType: text,
  examples,
  payload: anything,
  headers: anything,
});
const message = part(messageFields);
const variables = mapOf(part({ default: text, enum: listOf(text) }));
const parameters = mapOf(part({ enum: listOf(text), default: text }));
const operationFields = withTraits({ ...described, operationId: text });

const server2 = part({ url: text, protocol: text, variables }, ["url", "protocol"]);
const messages2 = part({ ...messageFields, oneOf: listOf(message) });
const operation2 = orEmpty(part({ ...operationFields, message: messages2 }));
const channel2 = part({ ...described, servers: listOf(text), parameters, publish: operation2, subscribe: operation2 });

/** In both, what is referred to comes last, so that a reference to a broken part meets the flaw itself, and not a gap. */
export const asyncApi2Shape = mapping({
  defaultContentType: text,
  channels: mapOf(channel2),
  servers: mapOf(server2),
  components: mapping({ channels: mapOf(channel2), messages: mapOf(messages2) }),
});

const server3 = part({ host: text, pathname: text, protocol: text, variables }, ["host", "protocol"]);
const channel3 = part({ ...described, address: text, servers: listOf(server3), parameters, messages: mapOf(message) });
const operation3 = part(
  { action: choice(["send", "receive"]), channel: channel3, ...operationFields, messages: listOf(message) },
  ["action", "channel"],
);

export const asyncApi3Shape = mapping({
  defaultContentType: text,
  operations: mapOf(operation3),
  channels: mapOf(channel3),
  servers: mapOf(server3),
  components: mapping({ operations: mapOf(operation3), channels: mapOf(channel3), messages: mapOf(message) }),
});
