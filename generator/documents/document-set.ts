import { dirname, isAbsolute, resolve } from "node:path";
import { DataFile } from "../../common/input/data-file.js";
import { displayPath, InputError, type Position } from "../../common/input/input-error.js";
import { inputExists } from "../../common/input/input-files.js";
import { formatCount, formatSize } from "../../common/input/input-limits.js";
import { isObject, pointerKeys } from "../../runtime/base/json.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import { contractLimits } from "./contract-limits.js";
import { Cursor } from "./cursor.js";
import { isUrl, NotFetched } from "./fetch-documents.js";
import { failAsTooLong, identifiedBy, walkPointer } from "./find-target.js";

export interface Warning {
  message: string;
  position: Position;
}

/** The files that one contract is read from, each read once, and the warnings about them. */
export class DocumentSet {
  readonly files = new Map<string, DataFile>();
  /** False once a reference has named a file in a way that would not move with the contract's folder. */
  isMovable = true;
  readonly #warnings = new Map<string, Warning>();
  readonly #roots = new Set<DataFile>();
  readonly #bases = new Map<DataFile, string>();
  readonly #targets = new Map<DataFile, Map<string, Cursor>>();
  /** The size of the files so far. */
  bytes = 0;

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
    return Cursor.root(this.files.get(absolute) ?? this.#read(absolute));
  }

  #read(file: string): DataFile {
    const source = new DataFile(file, this.fetched?.get(file));
    const { files, bytes } = contractLimits;
    if (this.files.set(file, source).size <= files && (this.bytes += source.text.length) <= bytes) return source;
    const limit = this.files.size > files ? `${formatCount(files)} files` : formatSize(bytes);
    throw new InputError(`this file takes the contract past its limit of ${limit}.`, { file });
  }

  /** A reference that an overlay adds means what it would in the document. */
  resolveAgainst(overlay: Cursor, [root]: Cursor[]): void {
    if (root) this.#bases.set(overlay.source, root.source.file);
  }

  /** What the reference at a cursor points at. It resolves against the file that holds it. */
  resolve(reference: Cursor): Cursor {
    const text = reference.text();
    const targets = this.#targets.get(reference.source) ?? new Map<string, Cursor>();
    const target = targets.get(text) ?? this.#find(text, reference);
    this.#targets.set(reference.source, targets.set(text, target));
    return target;
  }

  #find(text: string, reference: Cursor): Cursor {
    const [location = "", fragment = ""] = text.split(/#(.*)/s);
    const holder = this.#bases.get(reference.source) ?? reference.source.file;
    const root =
      location === ""
        ? this.open(holder)
        : (identifiedBy("$id", location, this.open(holder)) ?? this.#openFrom(holder, location, reference));
    if (fragment === "" || fragment.startsWith("/")) {
      return walkPointer(root, pointerKeys(decodeOnce(fragment)), reference, (cursor) => this.follow(cursor));
    }
    return (
      identifiedBy("$anchor", fragment, root) ??
      reference.fail(`$ref "${text}" points at nothing: no schema has that $anchor.`)
    );
  }

  #openFrom(holder: string, location: string, reference: Cursor): Cursor {
    const text = reference.text();
    if (!isUrl(holder) && !/^[a-z][a-z0-9+.-]+:/i.test(location)) {
      const file = resolve(dirname(holder), decodeOnce(location));
      if (isAbsolute(decodeOnce(location))) this.isMovable = false;
      return inputExists(file)
        ? this.open(file)
        : reference.fail(`$ref "${text}" points at ${displayPath(file)}, which does not exist.`);
    }
    // A fetched document can lead only to other URLs, never to a local file.
    const url = URL.parse(location, isUrl(holder) ? holder : undefined)?.href ?? location;
    if (!isUrl(url)) reference.fail(`$ref "${text}" is neither a relative path nor an HTTP URL.`);
    if (!this.fetched) reference.fail(`$ref "${text}" is a URL, which is fetched only with --allow-remote-refs.`);
    this.isMovable = false;
    if (this.fetched.has(url)) return this.open(url);
    if (this.fetched.size >= contractLimits.urls)
      reference.fail(`$ref "${text}" takes the contract past its limit of ${contractLimits.urls} URLs.`);
    throw new NotFetched(url, (cause) => reference.fail(cause));
  }

  /** The end of a chain of references, or the cursor itself when it holds none. */
  follow(start: Cursor): Cursor {
    let cursor = start;
    for (const seen = new Set<unknown>(); isReference(cursor); cursor = this.resolve(cursor.get("$ref"))) {
      if (seen.has(cursor.value)) start.get("$ref").fail(`$ref "${start.get("$ref").text()}" leads back to itself.`);
      if (seen.add(cursor.value).size > contractLimits.chain) failAsTooLong(start.get("$ref"));
    }
    return cursor;
  }
}

export function isReference({ value }: Cursor): boolean {
  return isObject(value) && typeof value.$ref === "string";
}
