import { getOwn, type JsonObject, merged, setOwn } from "../base/json.js";
import { mediaKindOf } from "../contract/media.js";
import { allFieldsOf } from "../contract/schema.js";
import { partsOf } from "./decode-multipart.js";
import { parameterReader, spreadOf } from "./decode-parameter.js";
import { gather, Part, type Raw, ValueDecoder } from "./decode-value.js";
import { type FormLayout, isBareMultipart, styledField } from "./encode-form.js";
import { HttpError } from "./http-error.js";
import { noValues, queryOf, type RawQuery } from "./raw-query.js";

/** Fields are counted before they are parsed, since one can be two bytes on the wire and hundreds in memory. */
const maxFields = 10_000;

export function decodeUrlEncoded(text: string, layout: FormLayout): unknown {
  if (occursOver(text, "&", maxFields - 1)) throw tooManyFields();
  const fields = [...new URLSearchParams(text)].map(([name, value]): [string, Raw] => {
    const type = getOwn(layout.encoding ?? {}, name)?.contentType;
    return [
      name,
      type !== undefined && mediaKindOf(type) === "json" ? new Part(Buffer.from(value), "application/json") : value,
    ];
  });
  return decodeFields(fields, () => queryOf(`?${text}`), layout);
}

export function decodeMultipart(bytes: Buffer, contentType: string, layout: FormLayout): unknown {
  const given: ([string, Part] | undefined)[] = [];
  for (const part of partsOf(bytes, contentType)) if (given.push(part) > maxFields) throw tooManyFields();
  // A browser sends a file input in which nothing was chosen as a part with no name and no bytes.
  const parts = given
    .filter((each) => each !== undefined)
    .filter(([, part]) => part.filename !== "" || part.bytes.length > 0);
  if (isBareMultipart({ ...layout, type: contentType })) {
    const all = parts.map(([, part]) => part);
    return new ValueDecoder(layout.schemas, "request").decode(all.length === 1 ? (all[0] ?? "") : all, layout.schema);
  }
  const asQuery = (): RawQuery => {
    const pairs = parts.flatMap(([name, part]) => (part.filename === undefined ? [[name, part.bytes.toString()]] : []));
    // A part has no escapes, so each of its commas is a delimiter.
    return queryOf(`?${new URLSearchParams(pairs as [string, string][]).toString().replaceAll("%2C", ",")}`);
  };
  return decodeFields(parts, asQuery, layout);
}

/** A field with a style is read as a query parameter is, from `asQuery`. */
function decodeFields(fields: [string, Raw][], asQuery: () => RawQuery, layout: FormLayout): unknown {
  const { schema, schemas, encoding = {} } = layout;
  const known = allFieldsOf(schema, schemas);
  const context = {
    schemas,
    direction: "request",
    subject: "body",
    isClaimed: (key: string) => known.has(key.replace(/\[.*/s, "")) || known.has(key),
  } as const;
  const styled = Object.keys(encoding).flatMap((name) => styledField(name, layout) ?? []);
  const query = styled.length > 0 ? asQuery() : noValues;
  const values: JsonObject = {};
  const owners: ((key: string) => boolean)[] = [];
  for (const field of styled) {
    const value = parameterReader(field, context)(query);
    if (value === undefined) continue;
    setOwn(values, field.name, value);
    const spread = spreadOf(field, context);
    owners.push((key) => key === field.name || (!known.has(key) && spread?.(key) !== undefined));
  }
  const others = fields.filter(([key]) => !owners.some((owns) => owns(key)));
  const plain = new ValueDecoder(schemas, "request").decode(
    gather(others, (name) => known.has(name)),
    schema,
  );
  return merged(plain as JsonObject, values);
}

function occursOver(whole: string, part: string, times: number): boolean {
  let count = 0;
  for (let at = whole.indexOf(part); at >= 0; at = whole.indexOf(part, at + part.length))
    if (++count > times) return true;
  return false;
}

function tooManyFields(): HttpError {
  return new HttpError(413, `body has over ${maxFields} fields`);
}
