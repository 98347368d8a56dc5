import { wordsInName } from "../../../common/contract/words.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { getOwn, isObject, mapValues } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";

/** Nothing can listen on port 0. */
const nowhere = "127.0.0.1:0";
const authority = /^([a-z][a-z\d+.-]*:\/\/)([^/?#]+)/i;
const loopback = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/;

/** A server may connect to any URL that it is given, so each one in a request is pointed at loopback. */
export function withLoopbackUrls(input: AnyInput, operation: Operation, reader: SchemaReader): AnyInput {
  return mapTexts(input, operation, reader, (text) =>
    text.replace(authority, (whole, scheme: string, host: string) => (loopback.test(host) ? whole : scheme + nowhere)),
  );
}

/** The same for sampled text that only its field's name or format shows to be an address. */
export function withLoopbackHosts(input: AnyInput, operation: Operation, reader: SchemaReader): AnyInput {
  return mapTexts(input, operation, reader, (text, name, schema) => {
    const word = wordsInName(name).at(-1) ?? "";
    const isHost = /^(host|hostname)$/.test(word);
    if (text.startsWith("/") || authority.test(text) || !(isHost || /^(url|addr|endpoint|webhook)$/.test(word)))
      return text;
    const local = isHost ? ["127.0.0.1", "localhost"] : [`http://${nowhere}/`, "127.0.0.1"];
    return local.find((each) => reader.accepts(schema, each)) ?? text;
  });
}

function mapTexts(
  input: AnyInput,
  { body, parameters }: Operation,
  reader: SchemaReader,
  change: (text: string, name: string, schema: Schema) => string,
): AnyInput {
  const walk = (value: unknown, name: string, schema: Schema = true): unknown => {
    const flat = reader.flat(schema);
    // What the contract itself spells out is a name, such as that of a vocabulary.
    if (flat.enum || "const" in flat || isBytes(value)) return value;
    if (typeof value === "string") return change(value, name, schema);
    if (Array.isArray(value)) return value.map((item) => walk(item, name, flat.items));
    if (!isObject(value) || value instanceof Blob) return value;
    return mapValues(value, (field, key) => walk(field, key, getOwn(flat.properties ?? {}, key)));
  };
  const walkParameter = (value: unknown, name: string): unknown =>
    walk(value, name, parameters.find((each) => each.name === name)?.schema);
  return {
    ...input,
    query: input.query && mapValues(input.query, walkParameter),
    headers: input.headers && mapValues(input.headers, walkParameter),
    body: walk(input.body, "", preferredSchema(body?.content)),
  };
}
