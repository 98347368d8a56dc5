import { wordsInName } from "../../../common/contract/words.js";
import { isObject, type JsonObject } from "../../../runtime/base/json.js";
import type { Operation, StreamSwitch } from "../../../runtime/contract/contract.js";
import { preferredSchema, usualEndMarker } from "../../../runtime/contract/media.js";
import {
  allFieldsOf,
  flatten,
  flattenAs,
  type NamedSchemas,
  type Schema,
  typesOf,
} from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";

/** Each way in which one value of a request could ask for a stream, by how `x-livespec` spells it. */
export function possibleSwitches({ parameters, body }: Operation, schemas: NamedSchemas): Map<string, StreamSwitch> {
  const switchesOf = (place: StreamSwitch["in"], name: string, schema: Schema): [string, StreamSwitch][] => {
    if (typesOf(schema, schemas).includes("boolean"))
      return [[`${place}.${name}`, { in: place, name, on: true, off: false }]];
    const values = (flattenAs("string", schema, schemas).enum ?? []).filter((value) => typeof value === "string");
    return values.map((on) => [
      `${place}.${name}=${on}`,
      { in: place, name, on, off: values.find((value) => value !== on) },
    ]);
  };
  const fields = [...allFieldsOf(preferredSchema(body?.content), schemas)];
  return new Map([
    ...fields.flatMap(([name, schema]) => switchesOf("body", name, schema)),
    ...parameters.flatMap((each) => (each.in === "query" ? switchesOf("query", each.name, each.schema) : [])),
  ]);
}

const streamWord = /^((is|as|use|enable) )?(stream|streaming|streamed|sse)( (response|results?|output))?$/;

/** A flag that is named for streaming, or a choice that has such a value. */
export function guessSwitch(switches: Map<string, StreamSwitch>): Guess<string> | undefined {
  const isFor = (text: string): boolean => streamWord.test(wordsInName(text).join(" "));
  const all = [...switches];
  const [flag] = all.find(([, { name, on }]) => on === true && isFor(name)) ?? [];
  if (flag !== undefined) return { value: flag, reason: "it is a flag that is named for streaming" };
  const [choice] = all.find(([, { name, on }]) => isFor(on === "true" ? name : String(on))) ?? [];
  return choice === undefined ? undefined : { value: choice, reason: "that value is named for streaming" };
}

/** `prose` is what the documents say of the operation and its request. */
export function guessEndMarker(prose: string): Guess<string> | undefined {
  return prose.includes(usualEndMarker)
    ? { value: usualEndMarker, reason: "the description of the operation or its request mentions it" }
    : undefined;
}

/** The one text that a schema allows in a field. */
export function tagOf(schema: Schema, field: string, schemas: NamedSchemas): string | undefined {
  const flat = flatten(flatten(schema, schemas).properties?.[field], schemas);
  const [tag, ...others] = "const" in flat ? [flat.const] : (flat.enum ?? []);
  return typeof tag === "string" && others.length === 0 && !/[\r\n]/.test(tag) ? tag : undefined;
}

/** Where the kinds of data differ in their `type`, servers repeat it as the event's name, and SDKs rely on that. */
export function guessEventField(kinds: Schema[], schemas: NamedSchemas): Guess<string> | undefined {
  return kinds.length > 1 && kinds.every((kind) => tagOf(kind, "type", schemas) !== undefined)
    ? { value: "type", reason: "each kind of data has a type of its own" }
    : undefined;
}

const phases = [
  /^(start|started|begin|created|added|opened)$/,
  /^(queued|progress)$/,
  /^(?!(stop|stopped|end|ended|done|complete|completed|finish|finished|closed)$)/,
  /^/,
];
const failure = /^(error|failed|failure|incomplete|cancell?ed|expired|aborted)$/;

/** The events of an answer that goes well. Each thing starts, changes and stops, and a part does so inside its whole. */
export function guessEventOrder(names: string[]): Guess<string[]> | undefined {
  const events = [...new Set(names)].flatMap((name) => {
    const words = wordsInName(name).filter((word) => word !== "in");
    const verb = words.pop() ?? "";
    const phase = phases.findIndex((pattern) => pattern.test(verb));
    return failure.test(verb) ? [] : { name, subject: words.join(" "), depth: words.length, phase };
  });
  if (events.length === 0 || new Set(names).size < 2) return undefined;
  const wholes = events
    .filter(({ phase }) => phase === 0)
    .sort((a, b) => a.depth - b.depth)
    .map(({ subject }) => subject);
  const rankOf = ({ subject, phase }: (typeof events)[number]): number => {
    const level = wholes.indexOf(subject);
    // A bare `done` ends everything, and what never starts goes in the middle.
    if (level < 0) return subject === "" && phase === 3 ? wholes.length + 1 : 0;
    return phase < 2 ? level - wholes.length : wholes.length - level;
  };
  return {
    value: events.sort((a, b) => rankOf(a) - rankOf(b) || a.phase - b.phase).map(({ name }) => name),
    reason: "their names tell what starts, changes and stops, and what fails",
  };
}

/** What tells a reader that an event is the last: a flag, or a status that an example shows. */
export function guessLastEvent(
  schema: Schema,
  examples: unknown[],
  schemas: NamedSchemas,
): Guess<JsonObject> | undefined {
  const fields = allFieldsOf(schema, schemas);
  const [flag] =
    [...fields].find(
      ([name, field]) =>
        /^(is )?(done|final|finished|last|complete|completed)$/.test(wordsInName(name).join(" ")) &&
        typesOf(field, schemas).includes("boolean"),
    ) ?? [];
  if (flag !== undefined) return { value: { [flag]: true }, reason: `the flag ${flag} is named for the end` };
  const status = [
    ...examples.map((example) => (isObject(example) ? example.status : undefined)),
    ...(flatten(fields.get("status"), schemas).enum ?? []),
  ].find((value) => typeof value === "string" && /^(success|succeeded|done|completed?|finished)$/i.test(value));
  return status === undefined ? undefined : { value: { status }, reason: "that status is named for the end" };
}
