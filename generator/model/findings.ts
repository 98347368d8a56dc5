import { getOwn, isObject } from "../../runtime/base/json.js";
import type { Collection, Operation } from "../../runtime/contract/contract.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { Problems } from "../documents/problems.js";
import { groupBy } from "./look-ups.js";

export interface Guess<Value> {
  /** As `x-livespec` would state it. */
  value: Value;
  /** Continues "because". */
  reason: string;
}

/** A guess, or what `x-livespec` said in its place. */
export interface Finding extends Guess<unknown> {
  /** Its place inside `x-livespec`. */
  key: string[];
  isStated: boolean;
}

export const annotationKey = "x-livespec";

/** Decides what holds for one collection, operation or channel, and remembers why for `explain`. */
export class Findings {
  readonly all: Finding[] = [];
  readonly #consulted = new Set<string>();

  /** `holders` are the places in the documents that may have an `x-livespec` for it. */
  constructor(
    readonly holders: Cursor[] = [],
    private readonly problems?: Problems,
  ) {}

  /** What `x-livespec` says under a key. */
  stated(key: string[]): Cursor | undefined {
    this.#consulted.add(key[0] ?? "");
    return this.holders.map((holder) => holder.at([annotationKey, ...key])).find(({ exists }) => exists);
  }

  /** The stated value, or else the guessed one. */
  decide<Value>(key: string[], guess: Guess<Value>, read: (stated: Cursor) => Value): Value;
  decide<Value>(key: string[], guess: Guess<Value> | undefined, read: (stated: Cursor) => Value): Value | undefined;
  decide<Value>(key: string[], guess: Guess<Value> | undefined, read: (stated: Cursor) => Value): Value | undefined {
    const stated = this.stated(key);
    // With the guess in place of a wrong statement, the run goes on to find the other errors.
    const decided = (stated && this.attempt(() => ({ value: read(stated), reason: "x-livespec says so" }))) ?? guess;
    if (decided) this.all.push({ key, ...decided, isStated: stated !== undefined });
    return decided?.value;
  }

  /** Keeps an error in what is stated for the end of the run. */
  attempt<T>(read: () => T): T | undefined {
    return this.problems ? this.problems.attempt(read) : read();
  }

  /**
   * Like `decide` for a mapping, member by member. Undefined when none is left. `nameOf` checks a stated name, and gives
   * its regular form. `none` is the value that takes a guessed member away.
   */
  decideEach<Value>(
    key: string[],
    guesses: Record<string, Guess<Value>>,
    read: (stated: Cursor, name: string) => Value,
    nameOf: (name: string, stated: Cursor) => string = (name) => name,
    none: false | null = false,
  ): Record<string, Value> | undefined {
    const spellings = new Map(Object.keys(guesses).map((name) => [name, name]));
    for (const [name, stated] of this.stated(key)?.entries() ?? []) {
      const regular = stated.value === none && spellings.has(name) ? name : this.attempt(() => nameOf(name, stated));
      if (regular !== undefined) spellings.set(regular, name);
    }
    const members = [...spellings].flatMap(([name, spelling]) => {
      const value = this.decide<Value | false | null>([...key, spelling], getOwn(guesses, name), (stated) =>
        stated.value === none ? none : read(stated, name),
      );
      return value === undefined || value === none ? [] : [[name, value as Value] as const];
    });
    return members.length > 0 ? Object.fromEntries(members) : undefined;
  }

  /** For a mapping of fields to their values, where `false` is a value and `null` takes a guess away. */
  decideValues(
    key: string[],
    guesses: Record<string, Guess<unknown>>,
    nameOf: (name: string, stated: Cursor) => string,
  ): Record<string, unknown> | undefined {
    return this.decideEach(key, guesses, ({ value }) => value, nameOf, null);
  }

  /** Records what was settled elsewhere. */
  note(key: string[], guess: Guess<unknown>): void {
    this.decide(key, guess, () => guess.value);
  }

  wasAskedFor(key: string): boolean {
    return this.#consulted.has(key);
  }

  /** The keys of its `x-livespec` that no rule has asked for. */
  unused(): [key: string, cursor: Cursor][] {
    return this.holders
      .map((holder) => holder.get(annotationKey))
      .flatMap((annotation) => (isObject(annotation.value) ? annotation.entries() : []))
      .filter(([key]) => !this.#consulted.has(key));
  }
}

/** The findings of a whole contract. Without `paths` nothing is stated, as for a Contract that has no documents. */
export class ContractFindings {
  readonly collections = new Map<string, Findings>();
  readonly operations = new Map<string, Findings>();
  readonly channels = new Map<string, Findings>();
  /** By the name of the channel and the index of the message, with a space between. */
  readonly messages = new Map<string, Findings>();
  #itemsByShape: Map<string, [string, Cursor][]> | undefined;

  constructor(
    private readonly paths?: Cursor,
    private readonly problems?: Problems,
  ) {}

  /** Its `x-livespec` may be on the collection's path, on its item's, or on another of its own, once that is known. */
  ofCollection({ path, itemPath }: Pick<Collection, "path" | "itemPath">, otherPaths: string[] = []): Findings {
    const shape = (template: string): string => shapeOf(template).replace(/\/$/, "");
    const byShape = (this.#itemsByShape ??= groupBy(this.paths?.entries() ?? [], ([each]) => shape(each)));
    const findings = this.#findOrAdd(this.collections, path, () => []);
    for (const [, item] of [path, itemPath, ...otherPaths].flatMap((each) => byShape.get(shape(each)) ?? []))
      if (!findings.holders.includes(item)) findings.holders.push(item);
    return findings;
  }

  ofOperation({ name, method, path, pathKey = path }: Operation): Findings {
    return this.#findOrAdd(this.operations, name, () => {
      const item = this.paths?.get(pathKey);
      const places = [item?.get(method.toLowerCase()), item?.at(["additionalOperations", method])];
      return places.filter((place): place is Cursor => place?.exists === true);
    });
  }

  #findOrAdd(all: Map<string, Findings>, name: string, holders: () => Cursor[]): Findings {
    const findings = all.get(name) ?? new Findings(holders(), this.problems);
    all.set(name, findings);
    return findings;
  }
}
