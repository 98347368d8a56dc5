import { isFreeForm, type Attributes, type Csn } from "../../directory/entry.js";
import { readFreeForm } from "./free-form.js";
import type { LdapModel } from "./ldap-model.js";

const maxNames = 10_000;
const maxNameLength = 256;

export interface UnlistedClass {
  name: string;
  isStructural: boolean;
  /** The attributes of its entries that none of their known classes allows. */
  may: Set<string>;
}

/**
 * The attributes and classes of free-form entries that no schema describes, by key. A name stays after its last entry
 * has gone, as it would in a schema.
 */
export class UnlistedNames {
  readonly attributes = new Map<string, string>();
  readonly classes = new Map<string, UnlistedClass>();
  #room = maxNames;
  #position: Csn | undefined;

  constructor(private readonly model: LdapModel) {}

  /** Many clients read the schema on each connection, so only the first goes through the whole directory. */
  catchUp(): this {
    const { directory } = this.model.store;
    const { log } = directory;
    const entries =
      this.#position !== undefined && log.holds(this.#position)
        ? Array.from(log.since(this.#position), ({ after }) => after)
        : directory.at().select([], "sub");
    // Thousands of entries have the same few shapes.
    const shapes = new Set<string>();
    for (const located of entries) {
      const attributes = located?.entry.attributes;
      if (!attributes || !isFreeForm(attributes)) continue;
      const shape = `${Object.keys(attributes).join()} ${String(attributes.objectClass)}`;
      if (!shapes.has(shape)) this.#note(attributes);
      shapes.add(shape);
    }
    this.#position = log.head;
    return this;
  }

  #note(stored: Attributes): void {
    const { types, classes } = this.model;
    const attributes = readFreeForm(stored);
    const listed = attributes.find(({ name }) => name === "objectClass")?.values.map(String) ?? [];
    const allowed = new Set(["top", ...listed].flatMap((name) => classes.attributesOf(name)));
    const others: string[] = [];
    for (const attribute of attributes) {
      const { name, key, oid } = types.get(attribute.name.replace(/;.*/, ""));
      if (oid === undefined && !this.attributes.has(key) && this.#admits(name)) this.attributes.set(key, name);
      const listedAs = oid === undefined ? this.attributes.get(key) : name;
      if (listedAs !== undefined && !allowed.has(listedAs)) others.push(listedAs);
    }
    const structural = classes.structuralAmong(listed);
    for (const name of listed.filter((each) => !classes.get(each))) {
      const key = classes.keyOf(name);
      if (!this.classes.has(key) && this.#admits(name))
        this.classes.set(key, { name, isStructural: name === structural, may: new Set() });
      const may = this.classes.get(key)?.may;
      for (const other of others) if (may && !may.has(other) && this.#admits(other)) may.add(other);
    }
  }

  /** Anything but a plain name would break the definition that it is put in. */
  #admits(name: string): boolean {
    return name.length <= maxNameLength && /^[A-Za-z][A-Za-z0-9-]*$/.test(name) && this.#room-- > 0;
  }
}
