import { memoizeByText } from "../../../runtime/base/memoize.js";
import { wordsInName } from "../../contract/words.js";

/** Where a value sits, which is all that tells what it means. */
export interface Place {
  field: string;
  /** What the object around it is called: by its own field, and by its schema. */
  holders: readonly string[];
  /** Shared by the fields of one object, so that a person's name and email agree. */
  holderSeed: number;
}

/** A pattern for the phrases of a place, and what follows from it. */
export type Rule<Result> = readonly [RegExp, Result];

/** They name the wrapping, and not the thing. */
const wrappers =
  /(^| )(data|result|record|entry|value|attribute|property|item|list|array|page|request|response|body|payload|input|output|dto|model|schema|detail|info|summary|create|update|v\d+)$/;

/** The first rule that fits. A rule sees `billing address.postal code` for `billingAddresses[0].postal_code`. */
export function ruleFor<Result>(rules: readonly Rule<Result>[], { field, holders }: Place): Result | undefined {
  const own = phraseOf(field).replace(/ (list|array)$/, "");
  const phrases = [own, ...holders.map((holder) => `${thingIn(holder)}.${own}`)];
  return rules.find(([pattern]) => phrases.some((phrase) => pattern.test(phrase)))?.[1];
}

/** The holders of an object's fields. An object that is only called `data` or `items` is named by what is around it. */
export function holdersInside({ field, holders }: Place, schemaName = ""): readonly string[] {
  const own = [field, schemaName].filter((name) => thingIn(name) !== "");
  return own.length > 0 ? own : holders;
}

/** What the object that has the field is, such as `payment intent`. */
export function thingAround({ holders }: Place): string {
  return thingIn(holders.at(-1) ?? "");
}

const phraseOf = memoizeByText((name) =>
  wordsInName(name.replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2"))
    .map(singular)
    .join(" "),
);

const thingIn = memoizeByText((name) => {
  let phrase = phraseOf(name);
  while (wrappers.test(phrase)) phrase = phrase.replace(wrappers, "");
  return phrase;
});

function singular(word: string): string {
  return word.replace(/(?<=..)ies$/, "y").replace(/(?<=ss|x|ch|sh|tus)es$|(?<=..[^su]|id|ip)s$/, "");
}
