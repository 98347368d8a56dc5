import type { SchemaEditor } from "../../model/schema-editor.js";

/** Extensions that say nothing about how the API behaves (S29). */
const unused = /^x-(configSync|complexConfigSync|type$|sensitive$)/;

/** The vendor spells out every extension on every attribute, which would triple the size of the model. */
export function trimAttributes(editor: SchemaEditor): void {
  for (const schema of editor.all) {
    for (const [keyword, value] of Object.entries(schema)) {
      if (!keyword.startsWith("x-") || keyword === "x-default") continue;
      const isEmpty = value === false || (Array.isArray(value) && value.length === 0);
      if (isEmpty || unused.test(keyword)) Reflect.deleteProperty(schema, keyword);
    }
    if (schema["x-writeOnly"]) schema.writeOnly = true;
  }
}
