import { memoizeByText } from "../../runtime/base/memoize.js";

/** The runs of letters and digits in a text. */
export function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{Nd}]+/gu) ?? [];
}

export function pascalCase(text: string): string {
  return wordsOf(text)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");
}

/** Equal for `RoomName`, `room_name` and `room-name`. */
export const plainName = memoizeByText((name) => wordsOf(name).join("").toLowerCase());

/** Equal for a noun and its plural. */
export const nounOf = memoizeByText((name) =>
  plainName(name)
    .replace(/(?:(?<=[aeou])ys|ies|(?<=[^s])s|y)$/, "")
    .replace(/e$/, ""),
);

/** The words of a name in any case style, in lower case. */
export function wordsInName(name: string): string[] {
  return wordsOf(name.replace(/([\p{Ll}\p{Nd}])(\p{Lu})/gu, "$1 $2")).map((word) => word.toLowerCase());
}
