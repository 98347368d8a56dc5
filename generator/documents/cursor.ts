import type { DataFile, KeyPath } from "../../common/input/data-file.js";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError, type Position, throwAll, withPosition } from "../../common/input/input-error.js";
import { isObject, type JsonObject, preview } from "../../runtime/base/json.js";

/** Linked to its holder, so that a step down a document copies no path. */
interface Place {
  source: DataFile;
  holder?: Place;
  key?: string | number;
}

/** Where objects that were copied or moved were first written, so that an error still points at the user's text. */
const origins = new WeakMap<object, Place>();

/** What is wrong with one value. A reader that can do without the value makes a warning of it, and else it is fatal. */
export class Flaw extends InputError {
  constructor(
    readonly cursor: Cursor,
    readonly problem: string,
    part?: "key",
  ) {
    super(problem);
    // Finding a place takes time, and most flaws are only counted.
    Object.defineProperties(this, {
      position: { get: () => cursor.position(part) },
      message: { get: () => withPosition(problem, this.position) },
    });
  }
}

/** For a look ahead at values whose flaws a later step reports. */
export function unlessFlawed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Flaw) return undefined;
    throw error;
  }
}

/** A value in a document, which knows its place and can be read as the type that the reader expects. */
export class Cursor {
  #placeKey: string | undefined;

  private constructor(
    readonly value: unknown,
    private readonly place: Place,
  ) {}

  static root(source: DataFile): Cursor {
    return new Cursor(source.data, { source });
  }

  /** The place of an object that `standIn` has marked. */
  static of(value: object): Cursor | undefined {
    const origin = origins.get(value);
    return origin && new Cursor(value, origin);
  }

  get source(): DataFile {
    return this.place.source;
  }

  get path(): KeyPath {
    const keys: (string | number)[] = [];
    for (let place: Place | undefined = this.place; place?.key !== undefined; place = place.holder)
      keys.push(place.key);
    return keys.reverse();
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** Equal for two cursors at one place. */
  get placeKey(): string {
    return (this.#placeKey ??= [this.source.file, ...this.path].join("\0"));
  }

  get(key: string | number): Cursor {
    const holder = this.value;
    const isHeld = typeof holder === "object" && holder !== null && Object.hasOwn(holder, key);
    const value: unknown = isHeld ? Reflect.get(holder, key) : undefined;
    const origin = typeof value === "object" && value !== null ? origins.get(value) : undefined;
    return new Cursor(value, origin ?? { source: this.source, holder: this.place, key });
  }

  at(path: KeyPath): Cursor {
    return path.reduce<Cursor>((cursor, key) => cursor.get(key), this);
  }

  /** Marks a new object as standing for this value, and returns it. */
  standIn<T extends object>(copy: T): T {
    origins.set(copy, this.place);
    return copy;
  }

  /** A cursor at this place with another value. */
  holding(value: unknown): Cursor {
    return new Cursor(value, this.place);
  }

  object(): JsonObject {
    return isObject(this.value) ? this.value : this.#expected("a mapping");
  }

  /** The members of a mapping, which may be absent. */
  entries(): [string, Cursor][] {
    return this.exists ? Object.keys(this.object()).map((key) => [key, this.get(key)]) : [];
  }

  /** The items of a list, which may be absent. */
  items(): Cursor[] {
    if (!this.exists) return [];
    return Array.isArray(this.value) ? this.value.map((_, index) => this.get(index)) : this.#expected("a list");
  }

  /** A string. An unquoted number or boolean counts, as it was spelled. */
  text(): string {
    const { value } = this;
    if (typeof value === "string") return value;
    if (typeof value !== "number" && typeof value !== "boolean") return this.#expected("text");
    return this.source.spellingOf(this.path) ?? String(value);
  }

  optionalText(): string | undefined {
    return this.exists ? this.text() : undefined;
  }

  flag(): boolean | undefined {
    if (!this.exists) return undefined;
    return typeof this.value === "boolean" ? this.value : this.#expected("true or false");
  }

  oneOf<T extends string>(choices: readonly T[]): T {
    const choice = choices.find((each) => each === this.value);
    const hint = typeof this.value === "string" ? didYouMean(this.value, choices) : "";
    return choice ?? this.#expected(`one of ${choices.join(", ")}`, hint);
  }

  /** Fails on the keys outside the list. */
  allowKeys(keys: readonly string[]): void {
    const hint = (key: string): string => didYouMean(key, keys) || ` Use ${keys.join(", ")}.`;
    throwAll(
      this.entries()
        .filter(([key]) => !keys.includes(key))
        .map(([key, member]) => new InputError(`"${key}" is not a known key.${hint(key)}`, member.position("key"))),
    );
  }

  position(part?: "key"): Position {
    return this.source.positionOf(this.path, part);
  }

  fail(cause: string): never {
    throw new InputError(cause, this.position());
  }

  failAtKey(cause: string): never {
    throw new InputError(cause, this.position("key"));
  }

  /** What an error calls this value. */
  get name(): string {
    const [last, holder] = this.path.toReversed();
    if (last === undefined) return "the document";
    return typeof last === "number" ? `${holder ?? ""}[${last}]` : `"${last}"`;
  }

  /** A mapping or list may by now hold what the user did not write. */
  #preview(): string {
    return Array.isArray(this.value) ? "a list" : isObject(this.value) ? "a mapping" : preview(this.value);
  }

  #expected(what: string, hint = ""): never {
    const came = this.value === undefined ? "is missing" : `is ${this.#preview()}`;
    throw new Flaw(this, `${this.name} must be ${what}, but ${came}.${hint}`);
  }
}
