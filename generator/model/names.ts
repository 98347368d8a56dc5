import { pascalCase } from "../../common/contract/words.js";

/** Hands out distinct identifiers. Names that differ only in case clash, as file and type names would. */
export class Names {
  readonly #taken: Set<string>;
  readonly #lastNumbers = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  claim(wanted: string): string {
    let name = wanted;
    let number = this.#lastNumbers.get(wanted) ?? 1;
    while (this.#taken.has(name.toLowerCase())) name = `${wanted}${++number}`;
    this.#lastNumbers.set(wanted, number);
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

/** Members that every object has, and `then`, which would make a client look like a promise. */
export const reservedMembers = [...Object.getOwnPropertyNames(Object.prototype), "then"];

export function typeName(text: string): string {
  return pascalCase(text).replace(/^(?=\p{Nd}|$)/u, "_");
}

export function memberName(text: string): string {
  return typeName(text).replace(/^\p{Lu}+(?=\p{Lu}\p{Ll}|$)|^\p{Lu}/u, (start) => start.toLowerCase());
}
