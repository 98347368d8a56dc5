import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../../common/input/input-error.js";
import { readText } from "../../common/input/read-text.js";
import { isObject, messageOf } from "../../runtime/base/json.js";

/** A `package.json` with the scripts that it lacks, in its own layout. There is no `text` if it has them all. */
export function addScripts(file: string, wanted: Record<string, string>): { text?: string; hasStart: boolean } {
  const isThere = existsSync(file);
  const before = isThere ? readText(file) : '{\n  "private": true,\n  "type": "module"\n}\n';
  let manifest: unknown;
  try {
    manifest = JSON.parse(before);
  } catch (error) {
    throw new InputError(`this is not JSON: ${messageOf(error)}`, { file });
  }
  const scripts = isObject(manifest) ? (manifest.scripts ?? {}) : undefined;
  if (!isObject(manifest) || !isObject(scripts))
    throw new InputError("this and its scripts must be JSON objects.", { file });
  const hasStart = scripts.start !== undefined;
  if (Object.keys(wanted).every((name) => name in scripts)) return { hasStart };
  const indent = /^[ \t]+(?=")/m.exec(before)?.[0] ?? "  ";
  const text = `${JSON.stringify({ ...manifest, scripts: { ...scripts, ...wanted, ...scripts } }, null, indent)}\n`;
  return { text: isThere && readFileSync(file).includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, hasStart };
}
