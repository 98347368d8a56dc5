import { randomUUID } from "node:crypto";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { sha256 } from "../../common/input/sha256.js";

/** What was sealed in a file for this very key. Undefined if it is missing, damaged, altered or for another key. */
export function readSealed(file: string, key: unknown): unknown {
  try {
    const text = readFileSync(file, "utf8");
    const json = text.slice(text.indexOf("\n") + 1).trimEnd();
    return text.startsWith(sealOf(key, json)) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** A reader sees the old file or the new one, whoever else is writing. */
export function writeSealed(file: string, key: unknown, value: unknown): void {
  const json = JSON.stringify(value);
  const temporary = join(dirname(file), `.${randomUUID()}${extname(file)}`);
  try {
    writeFileSync(temporary, `${sealOf(key, json)}\n${json}\n`);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function sealOf(key: unknown, json: string): string {
  return sha256(JSON.stringify([key, sha256(json)]));
}
