import { parseParameterised } from "../../runtime/base/accept.js";
import { getOwn } from "../../runtime/base/json.js";
import type { Content, Operation, ResponseSpec } from "../../runtime/contract/contract.js";
import { agreementOf, essenceOf, isInRange, mediaKindOf } from "../../runtime/contract/media.js";
import { allFieldsOf } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import type { Age, Both, Sender } from "./change.js";
import { compareParameters, compareRequired, compareSpellings, placed, spellingOf } from "./compare-parameters.js";
import { both, type Scope } from "./scope.js";
import type { Exchange, Version } from "./version.js";

export function compareBodies(exchanges: Both<Exchange>, versions: Both<Version>, sender: Sender, scope: Scope): void {
  const places = both(exchanges, ({ place }, age) => versions[age].deref(place.get("requestBody")));
  const { old, new: now } = both(exchanges, ({ body }) => body);
  if (old && now) {
    compareRequired({ old: old.required, new: now.required }, sender, places.new, scope);
    compareContent({ old: old.content, new: now.content }, places, sender, scope);
    compareEncodings({ old, new: now }, versions, places.new, scope);
  } else if (old) scope.removed(places.old, sender === "server" ? "breaking" : "possibly-breaking");
  else if (now?.required && sender === "client") scope.added(places.new, "breaking", "is new and required");
  else if (now) scope.added(places.new);
}

/** How the lists and objects of a form are written. */
function compareEncodings(
  bodies: Both<NonNullable<Operation["body"]>>,
  versions: Both<Version>,
  place: Cursor,
  scope: Scope,
): void {
  for (const type of Object.keys(bodies.new.content).filter((each) => mediaKindOf(each) === "form")) {
    const fields = both(bodies, ({ content }, age) => allFieldsOf(getOwn(content, type), versions[age].schemas));
    for (const name of [...fields.new.keys()].filter((each) => fields.old.has(each))) {
      const spellings = both(bodies, ({ encoding }, age) => {
        const { style, explode } = getOwn(encoding?.[type] ?? {}, name) ?? {};
        return spellingOf({ name, in: "query", schema: fields[age].get(name) ?? true, style, explode }, versions[age]);
      });
      // Where a field has changed its type, that is the news.
      if (spellings.old !== "" && spellings.new !== "")
        compareSpellings(spellings, place.at(["content", type, "encoding", name]), scope.within(`field ${name}`));
    }
  }
}

export function compareResponses(
  exchanges: Both<Exchange>,
  versions: Both<Version>,
  sender: Sender,
  outer: Scope,
): void {
  const statuses = both(exchanges, ({ responses }) => Object.keys(responses));
  const placeOf = (age: Age, status: string): Cursor => exchanges[age].place.at(["responses", status]);
  const scopeOf = (status: string): Scope => outer.within(`response ${status}`);
  const compare = (keys: Both<string>, status: string): void => {
    const responses = both(keys, (key, age): ResponseSpec => exchanges[age].responses[key] ?? { content: {} });
    const places = both(keys, (key, age) => versions[age].deref(placeOf(age, key)));
    const headers = both(responses, (response, age) =>
      (response.headers ?? []).map((each) =>
        placed(each, versions[age].deref(places[age].at(["headers", each.name])), versions[age]),
      ),
    );
    // An error that is spelled out for the first time may leave its details to `default`.
    const isPartial = keys.old !== keys.new && !isSuccess(status);
    if (!isPartial) compareParameters(headers, sender, scopeOf(status));
    compareContent(
      both(responses, ({ content }) => content),
      places,
      sender,
      scopeOf(status),
      isPartial,
    );
  };

  const successes = both(statuses, (each) => each.filter(isSuccess));
  for (const status of statuses.new) {
    const old = coveringStatus(status, statuses.old);
    if (old !== undefined) compare({ old, new: status }, status);
    if (old === status) continue;
    // Where the old success is gone, that is the news.
    const isKept = successes.old.some((each) => coveringStatus(each, statuses.new) !== undefined);
    const isSurprise = sender === "server" && old === undefined && status.startsWith("2") && isKept;
    const text = isSurprise ? "was added, and a client may expect only the earlier statuses" : "was added";
    scopeOf(status).report(isSurprise ? "possibly-breaking" : "compatible", "added", text, placeOf("new", status));
  }
  for (const status of statuses.old.filter((each) => !statuses.new.includes(each))) {
    const now = coveringStatus(status, statuses.new);
    if (now !== undefined && isSuccess(status)) compare({ old: status, new: now }, status);
    const isNarrowed = successes.new.some((each) => coveringStatus(each, statuses.old) === status);

    const hasOther = sender === "server" && successes.old.some((each) => statuses.new.includes(each));
    // A redirect or a 304 beside a success is no more missed than an error is.
    const isLost = (hasOther ? status.startsWith("2") : isSuccess(status)) && now === undefined && !isNarrowed;
    const verdict = !isLost ? "compatible" : hasOther ? "possibly-breaking" : "breaking";
    scopeOf(status).report(verdict, "removed", "was removed", placeOf("old", status), "old");
  }
  const { old, new: now } = both(exchanges, ({ variant }) => variant);
  if (old && now)
    scopeOf(`200 with ${now.header}`).compareSchemas({ old: old.schema, new: now.schema }, sender, exchanges.new.place);
}

function isSuccess(status: string): boolean {
  return /^[123]/.test(status);
}

/** `default` describes errors, unless nothing else describes success. */
function coveringStatus(status: string, declared: string[]): string | undefined {
  const isDefault = !isSuccess(status) || !declared.some(isSuccess);
  return [status, `${status.charAt(0)}XX`, ...(isDefault ? ["default"] : [])].find((each) => declared.includes(each));
}

/** A client goes on sending, or asking for, each media type of the old version. */
function compareContent(
  content: Both<Content>,
  places: Both<Cursor>,
  sender: Sender,
  outer: Scope,
  isPartial = false,
): void {
  const types = both(content, (each) => Object.keys(each));
  const placeOf = (age: Age, type: string): Cursor => places[age].at(["content", type]);
  const counterparts = new Set<string>();
  for (const type of types.old) {
    const now = counterpartOf(type, types.new, sender);
    const scope = outer.within(type);
    if (now === undefined) {
      if (!isPartial) scope.removed(placeOf("old", type));
      continue;
    }
    counterparts.add(now);
    const schemas = { old: content.old[type] ?? true, new: content.new[now] ?? true };
    if (isPartial && schemas.new === true) continue;
    // JSON goes without saying, and so does the only media type.
    const own = mediaKindOf(now) === "json" || types.old.length === 1 ? outer : scope;
    own.compareSchemas(schemas, sender, placeOf("new", now), {
      isText: mediaKindOf(now) !== "json" && essenceOf(now).includes("form"),
    });
  }
  for (const type of isPartial ? [] : types.new)
    if (!counterparts.has(type)) outer.within(type).added(placeOf("new", type));
}

function counterpartOf(type: string, declared: string[], sender: Sender): string | undefined {
  const { parameters } = parseParameterised(type);
  const alike = declared
    .filter((each) => essenceOf(each) === essenceOf(type) && agreementOf(each, parameters) >= 0)
    .sort((a, b) => agreementOf(b, parameters) - agreementOf(a, parameters));
  const ranges = declared
    .filter((each) => each.includes("*") && isInRange(type, each))
    .sort((a, b) => b.length - a.length);
  // Under a range, a client takes whatever comes. Generators write `*/*` where they mean JSON.
  const within = declared.filter(
    (each) =>
      type.includes("*") && isInRange(each, type) && (sender === "server" || mediaKindOf(each) === mediaKindOf(type)),
  );
  return declared.includes(type)
    ? type
    : [...alike, ...ranges, ...within.filter((each) => mediaKindOf(each) === "json"), ...within][0];
}
