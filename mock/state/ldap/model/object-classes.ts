import type { DirectorySchema } from "../../../../common/contract/directory-schema.js";
import { foldCase } from "../../directory/dn.js";
import { type ObjectClass, standardClasses } from "./schema/standard-classes.js";

/** What the directory knows about classes: the standard ones, and a contract's own. */
export class ObjectClasses {
  /** A class and then its superclasses, by OID and by name in lower case. */
  readonly #lineages = new Map<string, ObjectClass[]>();

  constructor({ classes }: DirectorySchema) {
    const own = [...classes.values()].map((each): ObjectClass => ({
      ...each,
      kind: "STRUCTURAL",
      superclass: "top",
      must: [],
    }));
    for (const each of [...standardClasses, ...own]) {
      const lineage = [each, ...this.#lineage(each.superclass ?? "")];
      this.#lineages.set(each.oid, lineage).set(each.name.toLowerCase(), lineage);
    }
  }

  get(nameOrOid: string): ObjectClass | undefined {
    return this.#lineage(nameOrOid)[0];
  }

  /** Equal for every spelling of a class. */
  keyOf(nameOrOid: string): string {
    return this.get(nameOrOid)?.name.toLowerCase() ?? foldCase(nameOrOid);
  }

  /** The classes that an entry has without listing them. */
  impliedBy(listed: readonly string[]): string[] {
    return ["top", ...listed.flatMap((name) => this.#lineage(name).slice(1, -1)).map(({ name }) => name)];
  }

  /** The attributes that a class requires or allows, with those of its superclasses. */
  attributesOf(nameOrOid: string): string[] {
    return this.#lineage(nameOrOid).flatMap(({ must, may }) => [...must, ...may]);
  }

  /** A class that no schema describes is taken for structural only where no other is. */
  structuralAmong(listed: readonly string[]): string {
    const implied = this.impliedBy(listed);
    const known = listed
      .map((name) => this.get(name))
      .find((each) => each?.kind === "STRUCTURAL" && !implied.includes(each.name));
    return known?.name ?? listed.find((name) => !this.get(name)) ?? "top";
  }

  #lineage(nameOrOid: string): ObjectClass[] {
    return this.#lineages.get(nameOrOid.trim().toLowerCase()) ?? [];
  }
}
