import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { percentDecode } from "../../runtime/contract/path-template.js";
import { DataFile } from "../../runtime/input/data-file.js";
import { didYouMean } from "../../runtime/input/did-you-mean.js";
import { displayPath, type Position } from "../../runtime/input/input-error.js";
import { isObject, pointerKeys } from "../../runtime/json.js";
import { Cursor } from "./cursor.js";

export interface Warning {
  message: string;
  position: Position;
}

/** The files that one contract is read from, each read once, and the warnings about them. */
export class DocumentSet {
  readonly files = new Map<string, DataFile>();
  readonly #warnings = new Map<string, Warning>();
  readonly #roots = new Set<DataFile>();
  readonly #bases = new Map<DataFile, string>();

  get warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  /** A flaw that repeats is reported once, at its first place. */
  warn(cursor: Cursor, message: string): void {
    if (!this.#warnings.has(message)) this.#warnings.set(message, { message, position: cursor.position() });
  }

  /** Opens a document that the user named, as opposed to a file that one refers to. */
  openRoot(file: string): Cursor {
    const root = this.open(file);
    if (!isObject(root.value)) root.fail("the file must hold a YAML or JSON mapping.");
    this.#roots.add(root.source);
    return root;
  }

  isRoot(source: DataFile): boolean {
    return this.#roots.has(source);
  }

  open(file: string): Cursor {
    const absolute = resolve(file);
    const source = this.files.get(absolute) ?? new DataFile(absolute);
    this.files.set(absolute, source);
    return Cursor.root(source);
  }

  /** A reference that an overlay adds means what it would in the document. */
  resolveAgainst(overlay: Cursor, [root]: Cursor[]): void {
    if (root) this.#bases.set(overlay.source, root.source.file);
  }

  /** What the reference at a cursor points at. It resolves against the file that holds it. */
  resolve(reference: Cursor): Cursor {
    const text = reference.text();
    const [location = "", fragment = ""] = text.split(/#(.*)/s);
    if (/^[a-z][a-z0-9+.-]+:/i.test(location)) {
      reference.fail(`$ref "${text}" is a URL, which is not fetched. Save it as a file and refer to that.`);
    }
    const holder = this.#bases.get(reference.source) ?? reference.source.file;
    const file = location === "" ? holder : resolve(dirname(holder), percentDecode(location) ?? location);
    if (!existsSync(file)) reference.fail(`$ref "${text}" points at ${displayPath(file)}, which does not exist.`);
    if (fragment !== "" && !fragment.startsWith("/")) {
      reference.fail(`$ref "${text}" must have a JSON Pointer after the #, such as "#/components/schemas/Name".`);
    }
    return walk(this.open(file), pointerKeys(percentDecode(fragment) ?? fragment), reference, (cursor) =>
      this.follow(cursor),
    );
  }

  /** The end of a chain of references, or the cursor itself when it holds none. */
  follow(start: Cursor): Cursor {
    let cursor = start;
    for (const seen = new Set<unknown>(); isReference(cursor); cursor = this.resolve(cursor.get("$ref"))) {
      if (seen.has(cursor.value)) start.get("$ref").fail(`$ref "${start.get("$ref").text()}" leads back to itself.`);
      seen.add(cursor.value);
    }
    return cursor;
  }
}

export function isReference({ value }: Cursor): boolean {
  return isObject(value) && typeof value.$ref === "string";
}

const resolving = new Set<string>();

function walk(root: Cursor, keys: string[], reference: Cursor, follow: (cursor: Cursor) => Cursor): Cursor {
  if (resolving.has(reference.placeKey)) reference.fail(`$ref "${reference.text()}" leads back to itself.`);
  resolving.add(reference.placeKey);
  try {
    return keys.reduce((cursor, key) => {
      // A pointer may run through another reference.
      const holder = cursor.get(key).value === undefined ? follow(cursor) : cursor;
      const member = holder.get(key);
      if (member.exists) return member;
      const hint = didYouMean(key, isObject(holder.value) ? Object.keys(holder.value) : []);
      return reference.fail(`$ref "${reference.text()}" points at nothing.${hint}`);
    }, root);
  } finally {
    resolving.delete(reference.placeKey);
  }
}
