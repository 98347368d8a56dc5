import { randomInt, randomUUID } from "node:crypto";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import type { Schema } from "../../../runtime/contract/schema.js";

/** Fields that a server may keep unique, put in a URL, or match an existing record by. */
export const keyFields = /^(new_?)?((user|short)_?)?name$|^(title|slug|key|login|email|handle|sku)$/i;

/** Fields that take any text. */
export const proseFields = /(description|body|text|content|comment|notes?|message|summary|label)$/i;

/** Fields that say whose a record is to be. */
export const ownerFields = /^(new_?)?(owner|org|organi[sz]ation|namespace)$/i;

export const idFields = /(^|[_-])(uu)?id$|I[Dd]$/;

/** The token in a form that the schema takes. */
export function markedText(schema: Schema, reader: SchemaReader, token: string, name = ""): string | undefined {
  const [plain, email] = [[token, token.replaceAll("-", "")], `${token}@example.com`];
  return (/email$/i.test(name) ? [email, ...plain] : [...plain, email]).find((each) => reader.accepts(schema, each));
}

/** An id that nobody else has, if the schema takes one. */
export function unusedId(schema: Schema, reader: SchemaReader, token: string): unknown {
  const number = randomInt(1e9, 2e9);
  const others = [randomUUID(), number, String(number)];
  return markedText(schema, reader, token) ?? others.find((each) => reader.accepts(schema, each));
}
