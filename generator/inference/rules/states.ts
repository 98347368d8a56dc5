import { lastKeyOf } from "../../../common/contract/field-path.js";
import {
  choicesOf,
  exampleOf,
  type Field,
  isNumeric,
  type RecordFields,
} from "../../../common/contract/record-fields.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { FieldPath, Operation } from "../../../runtime/contract/contract.js";
import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";
import { isProcedure, lastWordOf } from "../conventions/routes.js";
import { guessEachField, type RecordView } from "./record-view.js";

const isState = (name: string): boolean => /(state|status|phase|stage)$/.test(plainName(name));

/** At the top, or in an object that is itself called the state. */
export function stateFieldsOf(fields: RecordFields): Field[] {
  const nested = fields.ownNested.filter(({ keys }) => /^(state|status|attributes|properties)$/i.test(keys[0] ?? ""));
  return [...fields.top, ...nested].filter(({ path, types }) => isState(lastKeyOf(path)) && types.includes("string"));
}

/** From its `enum`, or else from the words that its description quotes. */
export function statesOf({ schema, flat }: Field, schemas: NamedSchemas): string[] {
  const quoted = [...String(flat.description).matchAll(/[`'"](\w+)[`'"]|\b([A-Z][A-Z_]{3,})\b/g)].map(
    ([, word, capitals]) => word ?? capitals,
  );
  const listed = choicesOf(schema, schemas);
  return (listed.length > 0 ? listed : [exampleOf(flat), ...quoted]).filter((each) => typeof each === "string");
}

/** Equal for `cancel`, `canceled`, `CANCELLED` and `cancellation`. */
export function stemOf(word: string): string {
  return word
    .replace(/(ation|ing|ed|e|al)$/, "")
    .replace(/(.)\1$/, "$1")
    .replace(/[iy]$/, "");
}

/** For a state field that lists no values. */
const usualStates = "cancelled completed closed approved rejected paused suspended archived published".split(" ");
const running = "running active started open enabled inprogress";
/** What a verb leaves behind, where that has another stem. The first that the field can hold counts. */
const outcomes: [verbs: RegExp, states: string][] = [
  [/^(start|restart|resume|unpause|(re)?activate|enable|reopen|restore|unarchive|unsuspend|poweron)$/, running],
  [/^(stop|kill|halt|shutdown|terminate|poweroff)$/, "exited stopped terminated off offline inactive"],
  [/^(deactivate|disable)$/, "inactive disabled"],
  [/^(confirm|capture|finish)$/, "succeeded completed complete done"],
  [/^pay$/, "paid"],
  [/^send$/, "sent"],
  [/^hold$/, "held onhold"],
  [/^freeze$/, "frozen"],
  [/^withdraw$/, "withdrawn"],
  [/^(unpublish)$/, "draft"],
  [/^finalize$/, "open"],
];

/** An action's verbs, and whether it undoes them, as `DELETE …/star` and `POST …/unstar` do. */
function verbsOf(operation: Operation): { verbs: string[]; stems: string[]; undoes: boolean } {
  const { method } = operation;
  // A procedure has the record's noun after its verb.
  const word = (isProcedure(operation) ? wordsInName(lastWordOf(operation))[0] : lastWordOf(operation)) ?? "";
  const verbs = [plainName(word), ...wordsInName(word)].filter((each) => !/^(mark|as|set|to|make)$/.test(each));
  const undoes = method === "DELETE" || /^(un|de(?=activ))/.test(plainName(word));
  return { verbs, undoes, stems: verbs.map((verb) => stemOf(undoes ? verb.replace(/^(un|de(?=activ))/, "") : verb)) };
}

export function guessSets(operation: Operation, { fields, schemas }: RecordView): Record<FieldPath, Guess<unknown>> {
  const { verbs, stems, undoes } = verbsOf(operation);
  const after = outcomes.find(([names]) => names.test(verbs[0] ?? ""))?.[1].split(" ") ?? [];
  const wanted = operation.method === "DELETE" ? [] : [...verbs, ...after].map(stemOf);
  const states = stateFieldsOf(fields);
  const enums = fields.top.filter(({ schema }) => choicesOf(schema, schemas).length > 1);
  const valueFor = (field: Field): string | undefined => {
    const listed = statesOf(field, schemas);
    const offered = listed.length > 0 ? listed : usualStates;
    const stemsOf = (state: string): string[] =>
      [plainName(state), plainName(state).replace(/^.*(status|state)/, "")].map(stemOf);
    // `cancelling` is on the way to `cancelled`.
    const ordered = offered.toSorted((a, b) => Number(/ing$/i.test(a)) - Number(/ing$/i.test(b)));
    const lasting = (stem: string): string | undefined =>
      ordered.find(
        (state) =>
          stemsOf(state).includes(stem) &&
          (after.length === 0 || !/ing$/i.test(state) || after.includes(state.toLowerCase())),
      );
    return wanted.map(lasting).find(Boolean);
  };
  const state = [...states, ...enums].find((field) => valueFor(field) !== undefined);
  const flags = [...fields.top, ...fields.ownNested].filter(({ types }) => types.join() === "boolean");
  const isOn = after.includes("running") ? true : after.includes("inactive") ? false : undefined;
  return {
    ...(state && { [state.path]: { value: valueFor(state), reason: "it is the state that the verb names" } }),
    ...guessEachField(flags, ({ keys }, name) => {
      const flag = name.replace(/^is/, "");
      const isNear = keys.length === 1 || keys[0] === state?.keys[0];
      const value = /^(running|active|enabled)$/.test(flag)
        ? isOn
        : stems.includes(stemOf(flag)) && flag !== "restarting"
          ? !undoes
          : undefined;
      return isNear && value !== undefined ? { value, reason: "it is the flag that the verb names" } : undefined;
    }),
  };
}

/** `canceled_at`, for `cancel`. */
export function guessStamps(operation: Operation, { fields }: RecordView): Guess<FieldPath[]> | undefined {
  const { stems, undoes } = verbsOf(operation);
  const value = [...fields.top, ...fields.ownNested].flatMap(({ path, types }) => {
    const [, event] = /^(\w+(?:ed|paid|sent)|paid|sent)(?:at|on|time|date)$/.exec(plainName(lastKeyOf(path))) ?? [];
    const stem = { paid: "pa", sent: "send" }[event ?? ""] ?? stemOf(event ?? "");
    return event !== undefined && stems.includes(stem) && !types.includes("boolean") ? path : [];
  });
  return undoes || value.length === 0 ? undefined : { value, reason: "it is a time named after the verb" };
}

/** `favoritesCount`, for `favorite`. */
export function guessCounter(operation: Operation, { fields }: RecordView): Guess<FieldPath> | undefined {
  const { stems } = verbsOf(operation);
  const counts = (path: string): boolean =>
    stems.includes(stemOf(plainName(path).replace(/(?<=.)(ers|s)?count$|s$/, "")));
  const field = fields.top.find((each) => isNumeric(each) && /(count|s)$/i.test(each.path) && counts(each.path));
  return field && { value: field.path, reason: "it is a count named after the verb" };
}

/** `followers`, for `addFollower` or `remove_followers`. */
export function guessEditedList(
  operation: Operation,
  { fields }: RecordView,
  how: "adds" | "removes",
): Guess<FieldPath> | undefined {
  const [verb = "", ...noun] = wordsInName(lastWordOf(operation).replace(/^TagResource$/, "addTags"));
  if (!(how === "adds" ? /^(add|attach|assign)$/ : /^(remove|detach|unassign)$/).test(verb)) return undefined;
  const field = fields.top.find(({ path, types }) => types.includes("array") && isSameNoun(path, noun.join("")));
  return field && { value: field.path, reason: "it is the list that the verb is followed by" };
}

/** Equal for `project`, `projects` and `project_ids`. */
export function isSameNoun(a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) => nounOf(plainName(name).replace(/(?<=.)ids?$/, "")));
  return first === second;
}

export function guessCopies(operation: Operation, view: RecordView): Guess<boolean> | undefined {
  return /^(copy|clone|duplicate)$/i.test(lastWordOf(operation)) && view.shownBy(operation).top.length > 0
    ? { value: true, reason: "it is named so, and answers with such a record" }
    : undefined;
}
