import { lastKeyOf } from "../../../common/contract/field-path.js";
import { isScalar } from "../../../common/contract/record-fields.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { Message } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { groupBy } from "../../model/look-ups.js";
import { nameOfSchema } from "../conventions/likeness.js";
import type { RecordView } from "../rules/record-view.js";
import { happeningsIn, kindsIn, nounsIn, nounsOf } from "./event-names.js";
import { occasionIn } from "./occasions.js";
import type { Payload, Place } from "./payload.js";

/** The collection that a message tells of, and where its payload has the record. */
export interface Subject {
  view: RecordView;
  place: Place | undefined;
  /** Whether the payload holds most of the record, and not only its id or a field or two. */
  isWhole: boolean;
  reason: string;
}

/** `orderId`, for the orders. */
export function isIdOf(name: string, view: RecordView): boolean {
  const own = plainName(lastKeyOf(view.idField));
  const ending = [own, "id"].find((each) => name.length > each.length && name.endsWith(each));
  const noun = ending && name.slice(0, -ending.length);
  return (name === own && !/^(id|name|key)$/.test(own)) || (noun !== undefined && nounsOf(view).includes(nounOf(noun)));
}

const holderNames =
  /^(data|payload|object|record|resource|entity|item|body|after|new|current|detail|value|document|fulldocument)$/;
const genericNames =
  /^(id|type|name|url|createdat|updatedat|created|updated|timestamp|time|version|metadata|object|kind)$/;

/** How surely a place holds a collection's record: 0 for not at all, and from 2 on it needs no name to speak for it. */
function fitOf(place: Place, payload: Payload, view: RecordView): number {
  if (isScalar(place) && place.types.length > 0) return 0;
  const nouns = nounsOf(view);
  const { top } = payload.fieldsAt(place);
  const shared = top.filter(({ path }) => view.fields.named(path) ?? isIdOf(plainName(path), view));
  const telling = shared.filter(({ path }) => !genericNames.test(plainName(path))).length;
  const isNamed = nouns.includes(nounOf(place.name)) || nouns.includes(nounOf(nameOfSchema(place.schema) ?? ""));
  if (place.types.includes("array") || /^(before|old|previous)/.test(place.name)) return 0;
  if (top.length === 0) return isNamed ? 2 : holderNames.test(place.name) || place.pointer === "" ? 0.5 : 0;
  const share = shared.length / top.length;
  if (isNamed && shared.length > 0) return 2 + share + (nouns.includes(nounOf(place.name)) ? 0.25 : 0);
  if (shared.length >= 3 && telling >= 1 && share >= 0.7) return 2 + share / 2;
  const isHolder = holderNames.test(place.name);
  return (isHolder || place.pointer === "") && (telling >= 1 || share > 0.5) ? share + (isHolder ? 0.5 : 0) : 0;
}

/** Finds what messages are about, among a contract's collections. */
export class Subjects {
  readonly #byNoun: Map<string, { view: RecordView }[]>;

  constructor(
    readonly views: RecordView[],
    /** All that the contract has. */
    readonly messages: Message[],
  ) {
    const withIds = views.filter(({ collection }) => !collection.isStateless);
    this.#byNoun = groupBy(
      withIds.flatMap((view) => [...new Set(nounsOf(view))].map((noun) => ({ noun, view }))),
      ({ noun }) => noun,
    );
  }

  /** The names are those of the message itself and those around it, the most telling first. */
  find(payload: Payload, ownNames: string[], otherNames: string[], address: string): Subject | undefined {
    const names = [...ownNames, ...otherNames];
    const inPayload = payload.places
      .filter(({ keys }) => keys.length <= 2)
      .flatMap(({ name, schema }) => [name.replace(/id$/, ""), nameOfSchema(schema) ?? ""])
      .map(nounOf);
    const nouns = names.map(nounsIn);
    const named = new Set(
      [...nouns.flat(), ...inPayload].flatMap((noun) => this.#byNoun.get(noun) ?? []).map(({ view }) => view),
    );
    // Comparing each message with each collection is for small contracts only.
    const candidates =
      this.views.length <= 30 ? this.views.filter(({ collection }) => !collection.isStateless) : [...named];
    const objects = payload.places.filter(({ keys, types }) => keys.length === 1 && types.includes("object"));
    const needsName = objects.length > 2 || ownNames.some((name) => this.#namesAny(name));
    const rated = candidates.flatMap((view) => {
      const own = nounsOf(view);
      const rank = nouns.findIndex((each) => each.some((noun) => own.includes(noun)));
      if (rank < 0 ? needsName : rank < ownNames.length && goesOnToOther(names[rank] ?? "", view)) return [];
      const { place, fit } = this.bestPlace(payload, view);
      const hasId = payload.places.some(
        ({ name, keys }) =>
          (keys.length === 1 ||
            (keys.length === 2 && (isIdOf(name, view) || holderNames.test(plainName(keys[0] ?? ""))))) &&
          (isIdOf(name, view) || (rank >= 0 && /^(id|resourceid|entityid|objectid|subject)$/.test(name))),
      );
      const isAddressed =
        rank >= 0 && parameterNames(address).some((name) => name === "id" || isIdOf(plainName(name), view));
      const isBareId = rank >= 0 && payload.isBare && kindsIn(names[rank] ?? "")?.isPast === true;
      if (
        rank < 0
          ? fit < 2 && !(hasId && (fit > 0.5 || ownNames.some((name) => kindsIn(name))))
          : fit === 0 && !hasId && !isAddressed && !isBareId
      )
        return [];
      // Any event may have a `sender` that is a user.
      const isAside =
        place !== undefined &&
        place.pointer !== "" &&
        !holderNames.test(place.name) &&
        !own.includes(nounOf(place.name));
      if (rank < 0 && isAside) return [];
      // Of `shop.order.created`, the last noun is the subject, and the longest: `order item` and not `item`.
      const inName = rank < 0 ? [] : (nouns[rank] ?? []);
      const at = inName.findLastIndex((noun) => own.includes(noun));
      const position = at < 0 ? 0 : (Math.floor(at / 3) + (inName[at]?.length ?? 0) / 5) / 100;
      const { isStateful, includes, path } = view.collection;
      const preference =
        (isStateful ? 1 : 0) +
        (includes?.some(({ by }) => by === undefined) ? 0.05 : 0) +
        sharedParameters(path, address) / 10 +
        nounsIn(path).filter((noun) => inName.includes(noun) && !own.includes(noun)).length / 3 -
        path.length / 10_000;
      const score =
        (rank < 0 ? 0 : (rank < ownNames.length ? 8 : 3) - rank / 10) +
        fit * 2 +
        (hasId ? 0.5 : 0) +
        position +
        preference;
      const reason =
        rank < 0
          ? "its payload has the fields of that collection's records"
          : `"${names[rank]}" names that collection, and its payload fits`;
      return { score, subject: { view, place, isWhole: fit >= 2 || (fit === 0.5 && place !== undefined), reason } };
    });
    return rated.sort((a, b) => b.score - a.score)[0]?.subject;
  }

  #namesAny(name: string): boolean {
    return nounsIn(name).some((noun) => this.#byNoun.has(noun) && !neutralWords.test(noun));
  }

  isNamedIn(name: string, view: RecordView): boolean {
    return nounsIn(name).some((noun) => nounsOf(view).includes(noun));
  }

  bestPlace(payload: Payload, view: RecordView): { place: Place | undefined; fit: number } {
    const fits = payload.places.map((place) => ({ place, fit: fitOf(place, payload, view) }));
    const [best] = fits.sort((a, b) => b.fit - a.fit);
    return best && best.fit > 0 ? best : { place: undefined, fit: 0 };
  }
}

const neutralWords =
  /^(events?|messages?|messag|payload|data|notification|webhook|dto|v\d+|\d+|changes?|changed|updates|stream|feed|info|details?|state|status|model|record|was|is|has|been|published|received|snapshot)$/;

/** In `order.item.added`, the order is only where the item is. */
function goesOnToOther(name: string, view: RecordView): boolean {
  const [words, own] = [wordsInName(name), nounsOf(view)];
  const end = words.findLastIndex((_, last) =>
    [0, 1, 2].some((more) => own.includes(nounOf(words.slice(Math.max(last - more, 0), last + 1).join("")))),
  );
  const rest = words.slice(end + 1);
  const isKnown = (word: string): boolean =>
    neutralWords.test(word) ||
    kindsIn(word) !== undefined ||
    happeningsIn(word).length > 0 ||
    view.fields.named(word) !== undefined;
  const isField = view.fields.named(rest.slice(0, -1).join("")) !== undefined;
  return (
    rest.length > 0 &&
    !isField &&
    !/^sign(ed)?up$/.test(rest.join("")) &&
    !rest.every(isKnown) &&
    !(rest.length === 1 && occasionIn(name, view))
  );
}

function sharedParameters(path: string, address: string): number {
  const own = parameterNames(address).map(plainName);
  return parameterNames(path).filter((name) => own.includes(plainName(name))).length;
}
