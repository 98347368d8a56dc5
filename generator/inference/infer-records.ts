import { withoutSuffix } from "../../common/contract/roles.js";
import { nounOf } from "../../common/contract/words.js";
import type { Collection, Inclusion } from "../../runtime/contract/contract.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { ContractFindings, Findings } from "../model/findings.js";
import { groupBy } from "../model/look-ups.js";
import { segmentOf } from "./conventions/routes.js";
import { type Describe, guessAliases, guessFullName, guessShownAt } from "./rules/ids.js";
import { guessGenerated, guessInitial, guessLinks, guessParentFields, guessSlugSource } from "./rules/record-fields.js";
import type { RecordView } from "./rules/record-view.js";
import { guessMembersOf, guessStateful } from "./rules/writes.js";
import { among, fieldNamed, fieldsNamed, findField, oneOrMore, pathParameterNamed } from "./stated-values.js";

/** What the rules find, or `x-livespec` states, about each collection's records. It changes the collections in place. */
export class RecordInference {
  readonly #byPath: Map<string, RecordView>;

  constructor(
    private readonly views: RecordView[],
    private readonly findings: ContractFindings,
  ) {
    this.#byPath = new Map(views.map((view) => [view.collection.path, view]));
  }

  /** How a record is found. The operations' rules need it. */
  inferIdentities(describe: Describe): void {
    for (const [view, findings] of this.#each()) {
      const { collection } = view;
      // The first release stored `id.field: metadata.name` as a field of that very name.
      const nested = collection.id.field.includes(".") ? findField(collection.id.field, view.fields) : undefined;
      const guess = nested?.startsWith("/")
        ? { value: nested, reason: "the id's field is nested" }
        : guessShownAt(view);
      const shownAt = findings.decide(["id", "shownAt"], guess, (stated) => fieldsNamed(stated, view)[0]);
      collection.id = { ...collection.id, shownAt };
      collection.id.fullName = findings.decide(["id", "fullName"], guessFullName(view), (stated) =>
        readFullName(stated, collection),
      );
      const includes = collection.includes && {
        value: collection.includes,
        reason: "they have the same name and fields",
      };
      const { token, standsFor } = collection;
      collection.token = findings.decide(
        ["token"],
        token === undefined ? undefined : { value: token, reason: "a sign-up takes a password and answers with it" },
        (stated) => fieldsNamed(stated, view)[0],
      );
      if (collection.singleton !== undefined)
        collection.standsFor = findings.decide(
          ["standsFor"],
          standsFor === undefined
            ? undefined
            : { value: standsFor, reason: "it is named like the caller's own account" },
          (stated) => (stated.value === false ? undefined : this.#collectionAt(stated).path),
        );
      collection.includes = orNothing(
        findings.decide(["includes"], includes, (stated) => this.#readInclusions(stated, collection)),
      );
    }
    const viewers = this.#viewers();
    for (const [view, findings] of this.#each()) {
      const guess = guessAliases(view, viewers.get(view.collection.path) ?? [], describe);
      view.collection.aliases = orNothing(findings.decide(["aliases"], guess, (stated) => fieldsNamed(stated, view)));
    }
  }

  /** What a record holds that no request gave. It needs the operations' `inputs`. */
  inferContents(): void {
    const collections = this.views
      .map(({ collection }) => collection)
      .filter(({ singleton }) => singleton === undefined);
    const nounIn = ({ path }: Collection): string => nounOf(segmentOf(path));
    const byNoun = groupBy(collections, nounIn);
    const children = groupBy(collections, ({ owner, parent }) => owner ?? parent);
    const hasAccounts = collections.some(({ token }) => token !== undefined);
    const viewers = this.#viewers();
    for (const [view, findings] of this.#each()) {
      const { collection } = view;
      const below = [view, ...(viewers.get(collection.path) ?? [])].flatMap(
        (each) => children.get(each.collection.path) ?? [],
      );
      const byField = <Value>(
        key: string,
        guesses: Parameters<typeof findings.decideEach<Value>>[1],
        read: (stated: Cursor) => Value,
      ): Record<string, Value> | undefined =>
        findings.decideEach([key], guesses, read, (name, stated) => fieldNamed(name, view, stated));
      collection.slugFrom = findings.decide(["slugFrom"], guessSlugSource(view), (stated) =>
        oneOrMore(stated).map((each) => each.text()),
      );
      collection.generated = byField(
        "generated",
        guessGenerated(
          view,
          hasAccounts,
          below.map(({ segment }) => segment),
        ),
        (stated) => stated.oneOf(["creationTime", "updateTime", "random", "url", "childUrl", "caller", "later"]),
      );
      collection.parentFields = findings.decideEach(["parentFields"], guessParentFields(view), (stated, name) => {
        pathParameterNamed(name, collection, stated);
        return fieldNamed(stated.text(), view, stated);
      });
      collection.links = byField("links", guessLinks(view, byNoun), (stated) => this.#collectionAt(stated).path);
      collection.membersOf = findings.decide(["membersOf"], guessMembersOf(view, collections), (stated) =>
        stated.value === false ? undefined : this.#collectionAt(stated).path,
      );
      collection.initial = findings.decideValues(["initial"], guessInitial(view, below.map(nounIn)), (name, stated) =>
        fieldNamed(name, view, stated),
      );
    }
    this.#inferStateful(viewers);
  }

  #inferStateful(viewers: Map<string, RecordView[]>): void {
    const guessOf = (view: RecordView): ReturnType<typeof guessStateful> =>
      guessStateful(
        view,
        viewers.has(view.collection.path) || view.collection.token !== undefined || isOnlyCreated(view),
      );
    for (const [view, findings] of this.#each()) {
      const { collection } = view;
      const own = guessOf(view);
      const source = collection.includes?.find(({ path }) => {
        const other = this.#byPath.get(path);
        return other && !other.collection.isStateless && guessOf(other).value;
      });
      const guess = !own.value && source ? { value: true, reason: `it shows the records of ${source.path}` } : own;
      const isStateful = findings.decide(["stateful"], guess, (stated) => stated.flag() === true);
      collection.isStateful = (isStateful && !collection.isStateless) || undefined;
    }
  }

  #each(): [RecordView, Findings][] {
    return this.views.map((view) => [view, this.findings.ofCollection(view.collection)]);
  }

  /** By the path of the collection whose records they show. */
  #viewers(): Map<string, RecordView[]> {
    const pairs = this.views.flatMap((view) => (view.collection.includes ?? []).map(({ path }) => ({ path, view })));
    return new Map([...groupBy(pairs, ({ path }) => path)].map(([path, some]) => [path, some.map(({ view }) => view)]));
  }

  #collectionAt(stated: Cursor): Collection {
    const shape = shapeOf(withoutSuffix(stated.text()));
    const all = this.views.map(({ collection }) => collection);
    const found = all.find(({ path }) => shapeOf(withoutSuffix(path)) === shape);
    if (!found)
      among(
        stated.text(),
        all.map(({ path }) => path),
        "a collection of this contract",
        stated,
      );
    return found as Collection;
  }

  #readInclusions(stated: Cursor, viewer: Collection): Inclusion[] {
    return (stated.value === false ? [] : oneOrMore(stated)).map((each) => {
      const isPath = typeof each.value === "string";
      if (!isPath) each.allowKeys(["path", "shared", "by"]);
      const source = this.#collectionAt(isPath ? each : each.get("path"));
      const most = Math.min(...[viewer, source].map(({ path }) => parameterNames(path).length));
      const [shared, by] = isPath ? [] : [each.get("shared"), each.get("by")];
      if (
        shared?.exists &&
        !(Number.isInteger(shared.value) && Number(shared.value) >= 0 && Number(shared.value) <= most)
      )
        shared.fail(`"shared" must be a whole number from 0 to ${most}.`);
      const sourceView = this.#byPath.get(source.path);
      return {
        path: source.path,
        shared: shared?.exists ? Number(shared.value) : most,
        ...(by?.exists && sourceView && { by: fieldNamed(by.text(), sourceView, by) }),
      };
    });
  }
}

/** Such a collection is added only because something else shows its records. */
function isOnlyCreated({ collection }: RecordView): boolean {
  return collection.isAdded === true && Object.values(collection.others ?? {}).every(({ role }) => role === "create");
}

function readFullName(stated: Cursor, { itemPath }: Collection): string | undefined {
  if (stated.value === false) return undefined;
  return shapeOf(itemPath).endsWith(shapeOf(stated.text()))
    ? stated.text()
    : stated.fail(`"fullName" must be the end of ${itemPath}, or false.`);
}

function orNothing<T>(list: T[] | undefined): T[] | undefined {
  return list && list.length > 0 ? list : undefined;
}
