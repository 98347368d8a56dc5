import { dirname, isAbsolute, resolve } from "node:path";
import { DataFile } from "../../common/input/data-file.js";
import { displayPath } from "../../common/input/input-error.js";
import { inputExists } from "../../common/input/input-files.js";
import { formatCount, formatSize } from "../../common/input/input-limits.js";
import { readText } from "../../common/input/read-text.js";
import { isObject, pointerKeys } from "../../runtime/base/json.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import { contractLimits } from "./contract-limits.js";
import { Cursor, unlessFlawed } from "./cursor.js";
import { type Fetched, isUrl, NotFetched } from "./fetch-documents.js";
import { BrokenReference, failAsTooLong, MissingFile, walkPointer } from "./find-target.js";
import { failAtLimit, LimitError, Problems } from "./problems.js";
import { type Resource, resourceAround, schemaWithAnchor, schemaWithId } from "./schema-ids.js";

/** The files that one contract is read from, each read once, and what is wrong with them. */
export class DocumentSet {
  readonly problems = new Problems();
  /** The text of every file that was looked for. Undefined where there was none to read. */
  readonly texts = new Map<string, string | undefined>();
  /** False once a reference has named a file in a way that would not move with the contract's folder. */
  isMovable = true;
  /** The size of the files so far. */
  bytes = 0;
  readonly #files = new Map<string, DataFile>();
  readonly #unreadable = new Set<string>();
  readonly #roots = new Set<DataFile>();
  readonly #bases = new Map<DataFile, string>();
  readonly #targets = new Map<DataFile, Map<string, Cursor>>();

  /** A reference to a URL that may not be fetched leads nowhere. */
  constructor(
    private readonly fetched: Fetched = new Map(),
    private readonly mayFetch: (url: string) => boolean = () => false,
  ) {}

  warn(cursor: Cursor, message: string, kind?: string): void {
    this.problems.warn(cursor, message, kind);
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
    return Cursor.root(this.#files.get(absolute) ?? this.#parse(absolute));
  }

  #parse(file: string): DataFile {
    const source = new DataFile(file, this.readText(file));
    this.#files.set(file, source);
    for (const key of source.repeatedKeys())
      this.problems.warnAt(key, key.position, `the key "${key.name}" is here twice, and only the last counts.`);
    return source;
  }

  /** Each call counts towards the contract's size, as the caller will keep a copy. */
  readText(file: string): string {
    const fetched = this.fetched.get(file);
    const known = this.texts.get(file) ?? (typeof fetched === "string" ? fetched : undefined);
    this.#note(file, known);
    const text = known ?? readText(file);
    this.#note(file, text);
    if ((this.bytes += text.length) > contractLimits.bytes) failAsTooLarge(file, formatSize(contractLimits.bytes));
    return text;
  }

  #note(file: string, text: string | undefined): void {
    if (this.texts.set(file, text).size > contractLimits.files)
      failAsTooLarge(file, `${formatCount(contractLimits.files)} files`);
  }

  /** A reference that an overlay adds means what it would in the document. */
  resolveAgainst(overlay: Cursor, [root]: Cursor[]): void {
    if (root) this.#bases.set(overlay.source, root.source.file);
  }

  /** What the reference at a cursor points at. It resolves against the `$id` or the file that holds it. */
  resolve(reference: Cursor): Cursor {
    const around = resourceAround(reference);
    const key = `${around?.uri ?? ""} ${reference.text()}`;
    const targets = this.#targets.get(reference.source) ?? new Map<string, Cursor>();
    const target = targets.get(key) ?? this.#find(reference, around);
    this.#targets.set(reference.source, targets.set(key, target));
    return target;
  }

  #find(reference: Cursor, around: Resource | undefined): Cursor {
    const [location = "", fragment = ""] = reference.text().split(/#(.*)/s);
    const keys = fragment === "" || fragment.startsWith("/") ? pointerKeys(decodeOnce(fragment)) : undefined;
    const file = this.open(this.#holderOf(reference));
    // Under an `$id`, people also point into the whole document, as they do everywhere else.
    const isOwn = around && (keys ? around.root.at(keys).exists : schemaWithAnchor(fragment, around.root));
    const own = isOwn ? around.root : file;
    const root = location === "" ? own : (schemaWithId(location, file, around) ?? this.#openFrom(reference, location));
    if (keys) return walkPointer(root, keys, reference, (cursor) => this.follow(cursor));
    const anchored = schemaWithAnchor(fragment, root);
    if (anchored) return anchored;
    throw new BrokenReference(reference, "points at nothing: no schema has that $anchor.");
  }

  #holderOf({ source }: Cursor): string {
    return this.#bases.get(source) ?? source.file;
  }

  #openFrom(reference: Cursor, location: string): Cursor {
    const file = this.locate(reference, location);
    const root = this.#unreadable.has(file) ? undefined : this.problems.attempt(() => this.open(file));
    if (root) return root;
    this.#unreadable.add(file);
    throw new BrokenReference(reference, "points at a file that cannot be read.");
  }

  /** The file or URL that a reference names, once it is known to be there. */
  locate(reference: Cursor, location: string): string {
    const holder = this.#holderOf(reference);
    if (!isUrl(holder) && !/^[a-z][a-z0-9+.-]+:/i.test(location)) {
      const file = resolve(dirname(holder), decodeOnce(location));
      if (isAbsolute(decodeOnce(location))) this.isMovable = false;
      if (inputExists(file)) return file;
      this.#note(file, undefined);
      throw new MissingFile(reference, `points at ${displayPath(file)}, which does not exist.`);
    }
    // A fetched document can lead only to other URLs, never to a local file.
    const url = URL.parse(location, isUrl(holder) ? holder : undefined)?.href ?? location;
    if (!isUrl(url)) throw new BrokenReference(reference, "is neither a relative path nor an HTTP URL.");
    if (!URL.canParse(url) || !this.mayFetch(url))
      throw new MissingFile(reference, "is a URL, which is fetched only with --allow-remote-refs.");
    this.isMovable = false;
    const fetched = this.fetched.get(url);
    if (typeof fetched === "string") return url;
    if (fetched) {
      this.#note(url, undefined);
      throw new MissingFile(reference, `cannot be fetched: ${fetched.message}.`);
    }
    if (this.fetched.size >= contractLimits.urls)
      failAtLimit(reference, `"${reference.text()}" takes the contract past its limit of ${contractLimits.urls} URLs.`);
    throw new NotFetched(url);
  }

  /** The end of a chain of references, or the cursor itself when it holds none. */
  follow(start: Cursor): Cursor {
    let cursor = start;
    for (const seen = new Set<unknown>(); isReference(cursor); cursor = this.resolve(cursor.get("$ref"))) {
      if (seen.has(cursor.value)) throw new BrokenReference(start.get("$ref"), "leads back to itself.");
      if (seen.add(cursor.value).size > contractLimits.chain) failAsTooLong(start.get("$ref"));
    }
    return cursor;
  }

  /** The same, for a look ahead. A broken reference is left for the one who reads it to report. */
  peek(start: Cursor): Cursor {
    return unlessFlawed(() => this.follow(start)) ?? start;
  }
}

function failAsTooLarge(file: string, limit: string): never {
  throw new LimitError(`this file takes the contract past its limit of ${limit}.`, { file });
}

export function isReference({ value }: Cursor): boolean {
  return isObject(value) && typeof value.$ref === "string";
}
