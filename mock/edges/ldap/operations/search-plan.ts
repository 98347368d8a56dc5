import type { Dn } from "../../../state/directory/dn.js";
import { dnOf, type Located } from "../../../state/directory/entry.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import type { Filter } from "../../../state/ldap/codec/filter.js";
import { oids } from "../../../state/ldap/codec/oids.js";
import type { SearchRequest } from "../../../state/ldap/codec/requests.js";
import type { EntryResponse } from "../../../state/ldap/codec/responses.js";
import { attributesIn, compileFilter, type Test } from "../../../state/ldap/model/compile-filter.js";
import { type EntryView, StoredEntryView, type Viewer } from "../../../state/ldap/model/entry-view.js";
import type { SyncQuery } from "../../../state/sync/sync-query.js";
import { AttributeSelection } from "./attribute-selection.js";
import { readControl } from "./controls.js";
import { type Operation, viewerOf } from "./operation.js";

/** What a search selects, and what it sends of each entry. */
export class SearchPlan {
  readonly test: Test;
  readonly #filterViewer: Viewer;
  readonly #selection: AttributeSelection;

  constructor(
    private readonly request: SearchRequest,
    operation: Operation,
    isForReplica: boolean,
  ) {
    const { attributes, filter } = request;
    // RFC 3672. Tools that delete a tree ask for subentries, to be sure that none is left.
    const wantsSubentries = readControl(operation, oids.subentries, (value) => value.boolean());
    const isSubentry: Filter = { kind: "equal", attribute: "objectClass", value: "subentry" };
    const whole: Filter = wantsSubentries ? { kind: "and", filters: [isSubentry, filter] } : filter;
    this.test = compileFilter(whole, operation.service.model);
    this.#filterViewer = viewerOf(operation, attributesIn(filter));
    this.#selection = new AttributeSelection(attributes, operation, isForReplica);
  }

  /** It throws when the base does not exist. */
  query(): SyncQuery {
    const { dn, scope } = this.request;
    const base: Dn = dnOf(this.#filterViewer.model.get(dn));
    const matches = (located: Located): boolean =>
      (scope !== "children" || dnOf(located).length > base.length) &&
      this.test(new StoredEntryView(located, this.#filterViewer)) === true;
    return { base, scope: scope === "children" ? "sub" : scope, matches, splitsRenames: false };
  }

  view(located: Located): EntryView {
    return this.#selection.view(located);
  }

  response(view: EntryView, controls?: Control[]): EntryResponse {
    const attributes = this.#selection.from(view);
    return {
      kind: "entry",
      dn: view.dn,
      controls,
      attributes: this.request.typesOnly ? attributes.map(({ name }) => ({ name, values: [] })) : attributes,
    };
  }
}
