import type { Located } from "../../../state/directory/entry.js";
import type { Attribute } from "../../../state/ldap/codec/value.js";
import { type AttributeType, includesType } from "../../../state/ldap/model/attribute-types.js";
import { type EntryView, StoredEntryView, type Viewer } from "../../../state/ldap/model/entry-view.js";
import { type Operation, viewerOf } from "./operation.js";

/** The attributes that a request asks for: by name, with `*` or `+`, or those of a class with `@person` (RFC 4529). */
export class AttributeSelection {
  readonly #viewer: Viewer;
  readonly #listed: AttributeType[];
  readonly #wantsAllUser: boolean;
  readonly #wantsAllOperational: boolean;

  constructor(
    selectors: readonly string[],
    operation: Operation,
    private readonly isForReplica = false,
  ) {
    const { types, classes } = operation.service.model;
    const expanded = selectors.flatMap((each) => (each.startsWith("@") ? classes.attributesOf(each.slice(1)) : each));
    const names = [...new Set(expanded)].filter((name) => !["*", "+", "1.1"].includes(name));
    this.#viewer = viewerOf(operation, names);
    this.#listed = names.map((name) => types.get(name));
    this.#wantsAllUser = selectors.length === 0 || selectors.includes("*");
    this.#wantsAllOperational = selectors.includes("+");
  }

  view(located: Located): EntryView {
    return new StoredEntryView(located, this.#viewer);
  }

  from(view: EntryView): Attribute[] {
    const attributes = this.#select(view.userAttributes, this.#wantsAllUser);
    if (this.#wantsAllOperational || this.#listed.some(({ isOperational }) => isOperational)) {
      attributes.push(...this.#select(view.operationalAttributes, this.#wantsAllOperational));
      attributes.push(...this.#select(view.derivedAttributes, this.#wantsAllOperational && !this.isForReplica));
    }
    return attributes;
  }

  #select(attributes: readonly Attribute[], wantsAll: boolean): Attribute[] {
    if (wantsAll) return attributes.slice();
    const { types } = this.#viewer.model;
    return attributes.filter(({ name }) => {
      const held = types.get(name);
      return this.#listed.some((wanted) => includesType(wanted, held));
    });
  }
}
