import { choicesOf } from "../../../common/contract/record-fields.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { ChangeBinding } from "../../../runtime/contract/contract.js";
import { splitLast } from "../conventions/routes.js";
import type { RecordView } from "../rules/record-view.js";
import { stateFieldsOf, statesOf, stemOf } from "../rules/states.js";
import { happeningsIn, kindsIn, nounsOf } from "./event-names.js";

/** On which changes a message is sent. An empty `on` is for a name that tells of something that no write does. */
export interface Occasion extends Pick<ChangeBinding, "on" | "when"> {
  /** Whether the name says that the change has happened, and so is no command. */
  isPast: boolean;
}

/** Undefined where the name does not say. */
export function occasionIn(name: string, view: RecordView): Occasion | undefined {
  const { fields, schemas } = view;
  const nouns = nounsOf(view);
  const words = wordsInName(name.replace(/\{[^{}]*\}/g, " ")).filter((word) => !nouns.includes(nounOf(word)));
  // In `order.status.changed`, only that field counts.
  const pairs = words.flatMap((word, index) => [`${word}${words[index + 1] ?? ""}`, word]);
  const field = pairs
    .map((word) => fields.named(word))
    .find(
      (each) =>
        each &&
        each.path !== view.idField &&
        !/^(created|updated|deleted|type|data|event|message|payload|name|version)$/i.test(each.path),
    );
  const when = field && { [field.path]: null };
  const told = kindsIn(name);
  if (told) return { on: told.kinds, isPast: told.isPast, ...(told.kinds.join() === "update" && when && { when }) };

  const happenings = happeningsIn(name).filter((word) => words.includes(word));
  const stems = [...happenings, ...words.slice(-1)].map(stemOf);
  const enums = fields.top.filter(({ schema }) => choicesOf(schema, schemas).length > 1 && happenings.length > 0);
  for (const state of [...stateFieldsOf(fields), ...enums]) {
    const value = statesOf(state, schemas).find((each) => stems.includes(stemOf(plainName(each))));
    const first = view.collection.initial?.[state.path] ?? state.flat.default;
    const isFirst = value !== undefined && value === first && happenings.length > 0;
    if (value !== undefined)
      return isFirst
        ? { on: ["create"], isPast: true }
        : { on: ["update"], when: { [state.path]: value }, isPast: happenings.length > 0 };
  }
  const flag = fields.top.find(
    ({ path, types }) => types.includes("boolean") && happenings.includes(plainName(path).replace(/^is/, "")),
  );
  if (flag) return { on: ["update"], when: { [flag.path]: true }, isPast: true };
  const actions = view
    .withRole("action")
    .filter(
      ({ path, method }) =>
        method !== "DELETE" && happenings.map(stemOf).includes(stemOf(plainName(splitLast(path)?.[1] ?? ""))),
    );
  if (actions.length > 0) return { on: actions.map((action) => action.name), isPast: true };
  if (happenings.includes("opened")) return { on: ["create"], isPast: true };
  if (happenings.length > 0) return { on: [], isPast: true };
  const isChanged = words.includes("changed");
  return when && { on: isChanged ? ["update"] : ["create", "update"], when, isPast: isChanged };
}
