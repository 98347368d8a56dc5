import { InputError } from "../../../../common/input/input-error.js";
import { type Attribute, type Value, valueOf } from "./value.js";

export interface LdifEntry {
  dn: string;
  line: number;
  /** One for each line, in the file's order. */
  attributes: (Attribute & { line: number })[];
}

/** Reads the entries of an RFC 2849 file, whose lines end in LF. */
export function parseLdif(text: string, file: string): LdifEntry[] {
  const entries: LdifEntry[] = [];
  let entry: LdifEntry | undefined;
  let isSkipped = false;
  for (const { content, line } of unfold(text)) {
    const fail = (cause: string): never => {
      throw new InputError(cause, { file, line });
    };
    if (content.trim() === "") [entry, isSkipped] = [undefined, false];
    if (content.trim() === "" || content.startsWith("#") || isSkipped) continue;
    // Some tools end an add as they would a modify.
    if (entry && content.trimEnd() === "-") continue;

    const [, name = "", marker, rest = ""] =
      /^([A-Za-z0-9][\w.;-]*):([:<]?) *(.*)$/s.exec(content) ?? fail('expected a line such as "name: value".');
    if (marker === "<")
      fail(`${name} takes its value from a URL, which is not read. Give it in base64, after "${name}::".`);
    if (marker === ":" && !isBase64(rest.trimEnd())) fail(`the value of ${name} is not base64.`);
    const value = marker === ":" ? valueOf(Buffer.from(rest, "base64")) : rest;
    const keyword = name.toLowerCase();

    if (entry && keyword === "dn") fail("an empty line must come before each dn.");
    else if (entry && keyword === "changetype" && rest.trim() !== "add")
      fail(`fixtures can only add entries, not ${rest} them.`);
    // Only controls may come before the changetype, and they are no attributes.
    else if (entry && keyword === "changetype")
      entry.attributes = entry.attributes.filter((each) => each.name.toLowerCase() !== "control");
    else if (entry) entry.attributes.push({ name, values: [value], line });
    else if (keyword === "dn")
      entries.push(
        (entry = { dn: typeof value === "string" ? value : fail("the dn is not UTF-8."), line, attributes: [] }),
      );
    // Without -L, ldapsearch also prints referrals and the search's result.
    else if (keyword === "search" || keyword === "ref") isSkipped = true;
    else if (keyword !== "version") fail(`an entry must start with "dn:", not "${name}:".`);
  }
  return entries;
}

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

function unfold(text: string): { content: string; line: number }[] {
  const lines: { content: string; line: number }[] = [];
  // A value never ends in a plain space, so a line of spaces continues one only if more of it follows.
  let spaces: string[] = [];
  for (const [index, content] of text.split("\n").entries()) {
    const previous = lines.at(-1);
    if (/^ +$/.test(content)) {
      spaces.push(content.slice(1));
      continue;
    }
    if (content.startsWith(" ") && previous?.content) previous.content += spaces.join("") + content.slice(1);
    else
      lines.push(...(spaces.length > 0 && /^dn:/i.test(content) ? [{ content: "", line: index }] : []), {
        content,
        line: index + 1,
      });
    spaces = [];
  }
  return lines;
}

export function formatLdif(dn: string, attributes: readonly Attribute[]): string {
  const lines = attributes.flatMap(({ name, values }) => values.map((value) => formatLine(name, value)));
  return [formatLine("dn", dn), ...lines].join("");
}

function formatLine(name: string, value: Value): string {
  const isPlain = typeof value === "string" && !/^[ :<]|[^ -~]| $/.test(value);
  return isPlain ? `${name}: ${value}\n` : `${name}:: ${Buffer.from(value).toString("base64")}\n`;
}
