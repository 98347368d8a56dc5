import type { Dn } from "../../../state/directory/dn.js";
import { dnOf, type Located } from "../../../state/directory/entry.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import type { SearchRequest } from "../../../state/ldap/codec/requests.js";
import type { EntryResponse } from "../../../state/ldap/codec/responses.js";
import type { Attribute } from "../../../state/ldap/codec/value.js";
import { type AttributeType, includesType } from "../../../state/ldap/model/attribute-types.js";
import { attributesIn, compileFilter, type Test } from "../../../state/ldap/model/compile-filter.js";
import { type EntryView, StoredEntryView, type Viewer } from "../../../state/ldap/model/entry-view.js";
import type { SyncQuery } from "../../../state/sync/sync-query.js";
import type { Operation } from "./operation.js";

/** What a search selects, and what it sends of each entry. */
export class SearchPlan {
  readonly test: Test;
  readonly #filterViewer: Viewer;
  readonly #sendViewer: Viewer;
  readonly #listed: AttributeType[];
  readonly #wantsAllUser: boolean;
  readonly #wantsAllOperational: boolean;

  constructor(
    private readonly request: SearchRequest,
    { service: { model }, session }: Operation,
    private readonly isForReplica: boolean,
  ) {
    const { attributes, filter } = request;
    this.test = compileFilter(filter, model);
    this.#listed = attributes.filter((name) => !["*", "+", "1.1"].includes(name)).map((name) => model.types.get(name));
    this.#wantsAllUser = attributes.length === 0 || attributes.includes("*");
    this.#wantsAllOperational = attributes.includes("+");
    const viewer = (names: string[]): Viewer => ({
      model,
      showsSecrets: session.isAdmin,
      named: new Set(names.map((name) => model.types.get(name).key)),
    });
    this.#filterViewer = viewer(attributesIn(filter));
    this.#sendViewer = viewer(attributes);
  }

  /** It throws when the base does not exist. */
  query(): SyncQuery {
    const { dn, scope } = this.request;
    const base: Dn = dnOf(this.#sendViewer.model.get(dn));
    const matches = (located: Located): boolean =>
      (scope !== "children" || dnOf(located).length > base.length) &&
      this.test(new StoredEntryView(located, this.#filterViewer)) === true;
    return { base, scope: scope === "children" ? "sub" : scope, matches, splitsRenames: false };
  }

  view(located: Located): EntryView {
    return new StoredEntryView(located, this.#sendViewer);
  }

  response(view: EntryView, controls?: Control[]): EntryResponse {
    const attributes = this.#select(view.userAttributes, this.#wantsAllUser);
    if (this.#wantsAllOperational || this.#listed.some(({ isOperational }) => isOperational)) {
      attributes.push(...this.#select(view.operationalAttributes, this.#wantsAllOperational));
      attributes.push(...this.#select(view.derivedAttributes, this.#wantsAllOperational && !this.isForReplica));
    }
    return {
      kind: "entry",
      dn: view.dn,
      controls,
      attributes: this.request.typesOnly ? attributes.map(({ name }) => ({ name, values: [] })) : attributes,
    };
  }

  #select(attributes: readonly Attribute[], wantsAll: boolean): Attribute[] {
    if (wantsAll) return attributes.slice();
    const { types } = this.#sendViewer.model;
    return attributes.filter(({ name }) => this.#listed.some((wanted) => includesType(wanted, types.get(name))));
  }
}
