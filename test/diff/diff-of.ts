import { diff } from "../../generator/index.js";
import { json, openapi } from "../support/contracts.js";
import { createFolder } from "../support/project.js";

export async function diffOf(old: object, now: object) {
  const { write } = createFolder();
  const fileOf = (name: string, document: object) => write(name, JSON.stringify(document, null, 1));
  return diff({ old: fileOf("old.json", old), contract: fileOf("new.json", now) });
}

/** Each change as `verdict: message`. */
export async function linesOf(old: object, now: object) {
  return (await diffOf(old, now)).changes.map(({ verdict, message }) => `${verdict}: ${message}`);
}

export const done = { 204: { description: "" } };
export const taking = (schema: unknown, schemas = {}) =>
  openapi({ "/a": { post: { requestBody: json(schema), responses: done } } }, schemas);
export const giving = (schema: unknown, schemas = {}) =>
  openapi({ "/a": { get: { responses: { 200: json(schema) } } } }, schemas);
