import { dirname, resolve } from "node:path";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import { DataFile } from "../../runtime/input/data-file.js";
import { didYouMean } from "../../runtime/input/did-you-mean.js";
import { displayPath, type Position } from "../../runtime/input/input-error.js";
import { inputExists } from "../../runtime/input/input-files.js";
import { isObject, pointerKeys } from "../../runtime/json.js";
import { Cursor } from "./cursor.js";
import { isUrl, NotFetched } from "./fetch-documents.js";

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

  /** `fetched` holds the text of URLs. Without it, a reference to a URL is an error. */
  constructor(private readonly fetched?: ReadonlyMap<string, string>) {}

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
    const absolute = isUrl(file) ? file : resolve(file);
    const source = this.files.get(absolute) ?? new DataFile(absolute, this.fetched?.get(absolute));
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
    const holder = this.#bases.get(reference.source) ?? reference.source.file;
    const root =
      location === ""
        ? this.open(holder)
        : (this.#identifiedBy("$id", location, this.open(holder)) ?? this.#openFrom(holder, location, reference));
    if (fragment === "" || fragment.startsWith("/")) {
      return walk(root, pointerKeys(decodeOnce(fragment)), reference, (cursor) => this.follow(cursor));
    }
    return (
      this.#identifiedBy("$anchor", fragment, root) ??
      reference.fail(`$ref "${text}" points at nothing: no schema has that $anchor.`)
    );
  }

  #openFrom(holder: string, location: string, reference: Cursor): Cursor {
    const text = reference.text();
    if (!isUrl(holder) && !/^[a-z][a-z0-9+.-]+:/i.test(location)) {
      const file = resolve(dirname(holder), decodeOnce(location));
      return inputExists(file)
        ? this.open(file)
        : reference.fail(`$ref "${text}" points at ${displayPath(file)}, which does not exist.`);
    }
    // A fetched document can lead only to other URLs, never to a local file.
    const url = URL.parse(location, isUrl(holder) ? holder : undefined)?.href ?? location;
    if (!isUrl(url)) reference.fail(`$ref "${text}" is neither a relative path nor an HTTP URL.`);
    if (!this.fetched) reference.fail(`$ref "${text}" is a URL, which is fetched only with --allow-remote-refs.`);
    if (!this.fetched.has(url)) throw new NotFetched(url, (cause) => reference.fail(cause));
    return this.open(url);
  }

  /** The schema in a file that calls itself by this `$id` or `$anchor`. */
  #identifiedBy(keyword: string, name: string, root: Cursor): Cursor | undefined {
    if (!root.source.text.includes(keyword)) return undefined;
    const pending = [root];
    for (const cursor of pending) {
      if (cursor.get(keyword).value === name) return cursor;
      if (isObject(cursor.value)) pending.push(...cursor.entries().map(([, member]) => member));
      else if (Array.isArray(cursor.value)) pending.push(...cursor.items());
    }
    return undefined;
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
