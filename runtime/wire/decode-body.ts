import { parseExactJson } from "../base/exact-json.js";
import { getOwn, isDeeperThan, messageOf } from "../base/json.js";
import { isNestedOver, maxBodyDepth, overflowProblem, pathToOverflow } from "../base/json-limits.js";
import type { Operation } from "../contract/contract.js";
import {
  bodyKindOf,
  bytesType,
  concreteType,
  declaredType,
  essenceOf,
  mediaKindOf,
  settledType,
} from "../contract/media.js";
import { percentDecode } from "../contract/path-template.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { Validator } from "../validation/validator.js";
import { decodeCharset, describeCharset } from "./charset.js";
import { decodeMultipart, decodeUrlEncoded } from "./decode-form.js";
import { ValueDecoder } from "./decode-value.js";
import { decodeXml } from "./decode-xml.js";
import { HttpError, InvalidRequest, tooDeep } from "./http-error.js";

export interface DecodedBody {
  /** The declared media type that it came in. */
  type: string;
  value: unknown;
  /** What the value must satisfy. Bytes, and text that is not its schema's string, are not checked. */
  schema: Schema;
}

export async function decodeBody(
  bytes: Buffer,
  contentType: string | undefined,
  { content, encoding, required }: NonNullable<Operation["body"]>,
  schemas: NamedSchemas,
): Promise<DecodedBody> {
  const preferred = settledType(content) ?? "";
  const given = contentType ?? preferred;
  // Where a body is optional and may be any bytes, SDKs send one under a type of their own choosing.
  const type = declaredType(content, given) ?? (!required && bytesType in content ? bytesType : undefined);
  if (type === undefined)
    throw new HttpError(415, `header.Content-Type must be ${Object.keys(content).join(" or ")}, but is ${given}`);
  const schema = content[type] ?? true;
  const layout = { schema, schemas, encoding: encoding && getOwn(encoding, type) };
  const kind = bodyKindOf(type, schema, schemas);
  const decoded = (value: unknown, checked: Schema = schema): DecodedBody => ({ type, value, schema: checked });
  const { types } = factsOf(schema, schemas);
  switch (kind === "json" ? mediaKindOf(given) : kind) {
    case "json":
      return decoded(withoutOverflow(parseJson(bodyText(bytes, given))));
    case "form":
      return decoded(withinLimits(decodeUrlEncoded(withUtf8Escapes(bodyText(bytes, given), given), layout)));
    case "multipart":
      return decoded(withinLimits(decodeMultipart(bytes, given, layout)));
    case "text": {
      const text = bodyText(bytes, given);
      // Beside JSON or a form, XML is another spelling of the value that the handler is typed for.
      if (
        essenceOf(given).endsWith("xml") &&
        mediaKindOf(preferred) !== "text" &&
        types.some((each) => /object|array/.test(each))
      )
        return decoded(withinLimits(await decodeXml(text, schema, schemas)));
      if (essenceOf(type) !== "text/plain") return decoded(text, true);
      const violation = Validator.for(schemas, "request").check(
        schema,
        new ValueDecoder(schemas, "request").decode(text, schema),
      );
      if (violation) throw new InvalidRequest("body", violation);
      return decoded(text, true);
    }
    case "blob":
      return decoded(new Blob([new Uint8Array(bytes)], { type: concreteType(given, true) }), true);
    case "binary":
      return decoded(bytes, true);
  }
}

/** A form's escapes are bytes in its charset. Some clients name Latin-1 and send UTF-8 all the same. */
function withUtf8Escapes(form: string, contentType: string): string {
  if (describeCharset(contentType) === "UTF-8") return form;
  return form.replace(/(?:%[89a-f][\da-f])+/gi, (run) =>
    percentDecode(run) === undefined
      ? encodeURIComponent(bodyText(Buffer.from(run.replaceAll("%", ""), "hex"), contentType))
      : run,
  );
}

function bodyText(bytes: Buffer, contentType: string): string {
  const text = decodeCharset(bytes, contentType);
  if (text === undefined) throw new HttpError(400, `body is not valid ${describeCharset(contentType)}`);
  return text;
}

function parseJson(text: string): unknown {
  if (isNestedOver(text, maxBodyDepth)) throw tooDeep();
  try {
    return parseExactJson(text);
  } catch (error) {
    throw new HttpError(400, `body is not valid JSON: ${messageOf(error)}`);
  }
}

/** A field may hold JSON. */
function withinLimits(value: unknown): unknown {
  if (isDeeperThan(value, maxBodyDepth)) throw tooDeep();
  return withoutOverflow(value);
}

function withoutOverflow<T>(value: T): T {
  const path = pathToOverflow(value);
  if (path) throw new InvalidRequest("body", { path, keyword: "type", problem: overflowProblem });
  return value;
}
