import { type Field, isScalar } from "../../../common/contract/record-fields.js";
import { nounOf, plainName } from "../../../common/contract/words.js";
import type { ValueSource } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { segmentOf } from "../conventions/routes.js";
import type { RecordView } from "../rules/record-view.js";
import { headerName, type Payload } from "./payload.js";
import { nounsOf } from "./event-names.js";
import { isIdOf, type Subject } from "./subject.js";

/** The noun before each parameter of a path or topic: `shop`, for `shops/{id}`. */
function nounsBefore(template: string): Map<string, string> {
  const path = template.replaceAll(".", "/");
  return new Map(
    parameterNames(template).map((name) => [name, nounOf(segmentOf(path.slice(0, template.indexOf(`{${name}}`))))]),
  );
}

/** Where the values that a message has beside its record come from. */
export class Sources {
  readonly #above: Map<string, string>;

  constructor(
    private readonly view: RecordView,
    private readonly parent: RecordView | undefined,
  ) {
    this.#above = nounsBefore(view.collection.path);
  }

  /** By JSON Pointer. The fields that the record itself fills are not among them. */
  ofFields(payload: Payload, { place }: Pick<Subject, "place">): Record<string, ValueSource> {
    const sources: Record<string, ValueSource> = {};
    const hasOwnId = payload.places.some(({ name }) => isIdOf(name, this.view));
    for (const field of payload.places) {
      const { pointer, name, keys, flat } = field;
      const holder = pointer.slice(0, pointer.lastIndexOf("/"));
      const isBesideRecord = place === undefined || !holder.startsWith(place.pointer) || holder === place.pointer;
      const isInRecord = holder === place?.pointer;
      const isTaken =
        pointer === payload.tag?.place ||
        pointer === place?.pointer ||
        Object.keys(sources).some((each) => pointer.startsWith(`${each}/`));
      if (
        keys.length === 0 ||
        keys.length > 3 ||
        !isBesideRecord ||
        isTaken ||
        "const" in flat ||
        flat.enum?.length === 1
      )
        continue;
      // An `id` beside an `orderId`, or beside the record, is that of the event.
      const isEventId =
        name === "id" &&
        (hasOwnId ? !isInRecord || place.pointer === "" : keys.length === 1 && place !== undefined && !isInRecord);
      const isNear =
        isInRecord || keys.length === 1 || /^(data|payload|meta|metadata|detail|header)$/i.test(keys.at(-2) ?? "");
      const inner = isNear ? name : plainName(keys.slice(-2).join(" "));
      if (isInRecord && !isEventId && this.view.fields.named(name)) continue;
      const source = isEventId ? "messageId" : this.#of(inner, field, !isInRecord && place !== undefined);
      if (source) sources[pointer] = source;
    }
    return sources;
  }

  ofHeader(field: Field): ValueSource | undefined {
    const name = headerName(field.path.replace(/^(ce|webhook)[-_]/i, ""));
    if (/^(id|delivery)$/.test(name)) return "messageId";
    return name === "correlationid" ? "id" : this.#of(name, field, true);
  }

  ofParameter(name: string, address: string): ValueSource | undefined {
    const noun = nounsBefore(address).get(name) ?? "";
    const [above] = [...this.#above].find(([, each]) => each === noun) ?? [];
    const byName = plainName(name) === "id" ? undefined : this.#ofRecord(plainName(name));
    if (byName) return byName;
    if (above !== undefined) return `path.${above}`;
    if (nounsOf(this.view).includes(noun) || plainName(name) === "id")
      return /id$|key$|name$/i.test(name) || nounOf(name) === noun ? "id" : undefined;
    const field = this.view.fields.meantBy(name) ?? (noun === "" ? undefined : this.view.fields.named(`${noun}id`));
    if (field) return `record.${field.path}`;
    const ofParent = this.parent?.fields.named(name);
    return ofParent && `parent.${ofParent.path}`;
  }

  /** In an envelope, `createdAt` is the event's time and not the record's. */
  #of(name: string, field: Field, isEnvelope: boolean): ValueSource | undefined {
    if (/^(previous|before|old)(data|state|value|record|attributes)?$/.test(name) && !isScalar(field))
      return "previous";
    const isTime =
      /^(event)?(time|timestamp|ts|date|datetime|at|when)(ms)?$|^(occurred|happened|sent|emitted|published|changed|deleted|removed)(at|on|time)$/;
    if (isTime.test(name) || (isEnvelope && /^created(at|on)?$/.test(name))) return "time";
    if (/^(event|message|notification|delivery)id$|^idempotencykey$/.test(name)) return "messageId";
    if (
      /^(seq|sequence|sequencenumber|offset|position|revision|resourceversion)$/.test(name) &&
      !this.view.fields.named(name)
    )
      return "sequence";
    if (/^(id|subject|key|(resource|entity|object|record|aggregate)id)$/.test(name)) return "id";
    const own = this.#ofRecord(name);
    if (own) return own;
    if (name.endsWith("edat")) return "time";
    if (!/^(url|href|self|link|(resource|entity)(url|uri)|source)$/.test(name)) return undefined;
    return name === "source" && (field.flat.example ?? field.flat.examples ?? field.flat.default) !== undefined
      ? undefined
      : "url";
  }

  #ofRecord(name: string): ValueSource | undefined {
    const { view, parent } = this;
    const after = (nouns: string[]): string[] =>
      nouns.flatMap((noun) =>
        name.startsWith(noun)
          ? [0, 1, 2, 3].flatMap((more) =>
              nounOf(name.slice(0, noun.length + more)) === noun ? name.slice(noun.length + more) : [],
            )
          : [],
      );
    if (isIdOf(name, view)) return "id";
    const [, age, rest = ""] = /^(previous|prev|old|from|new|current|to)(.+)$/.exec(name) ?? [];
    const isOld = age !== undefined && /^(prev|old|from)/.test(age);
    if (age !== undefined && (rest === "id" || isIdOf(rest, view))) return isOld ? "previousId" : "id";
    const [parameter] =
      [...this.#above].find(
        ([each, noun]) => (plainName(each) === name && name !== "id") || after([noun]).includes("id"),
      ) ?? [];
    if (parameter !== undefined) return `path.${parameter}`;
    const field = [name, ...after(nounsOf(view))].map((each) => view.fields.spelled(each)).find(Boolean);
    if (field) return `record.${field.path}`;
    const aged = age === undefined ? undefined : view.fields.named(rest);
    if (aged) return `${isOld ? "previous" : "record"}.${aged.path}`;
    const ofParent =
      parent &&
      after(nounsOf(parent))
        .map((each) => parent.fields.named(each))
        .find(Boolean);
    return ofParent && `parent.${ofParent.path}`;
  }
}
