import { relative, resolve, sep } from "node:path";
import type { Change } from "../generator/diff/change.js";
import type { DiffResult } from "../generator/load/diff.js";
import { toJson } from "../runtime/base/exact-json.js";

/** How much a report for people shows. The JSON has everything. */
const shown = { operations: 5, witness: 400, compatible: 50, annotations: 50, markdown: 900_000 };

const sections: [title: string, holds: (change: Change) => boolean][] = [
  ["Breaking", ({ verdict, accepted }) => verdict === "breaking" && !accepted],
  ["Possibly breaking", ({ verdict, accepted }) => verdict === "possibly-breaking" && !accepted],
  ["Accepted", ({ accepted }) => accepted],
  ["Compatible", ({ breaking }) => !breaking],
];

function sectionsOf(changes: Change[]): [title: string, changes: Change[]][] {
  return sections
    .map(([title, holds]): [string, Change[]] => [title, changes.filter(holds)])
    .filter(([, own]) => own.length > 0);
}

function summaryOf(changes: Change[]): string {
  const counts = sectionsOf(changes).map(([title, own]) => `${own.length} ${title.toLowerCase()}`);
  return changes.length === 0
    ? "No changes."
    : `${changes.length} ${changes.length === 1 ? "change" : "changes"}: ${counts.join(", ")}.`;
}

const fails = ({ breaking, accepted }: Change): boolean => breaking && !accepted;

/** What goes under a change: a caption, and the user's text. */
function detailsOf(change: Change): [caption: string, text: string][] {
  const { operations, message, witnessAcceptedBy: accepter, witnessOf, key } = change;

  const details: [string, string][] = [];
  const hidden = operations.length - shown.operations;
  const namesOne = operations.some((each) => message.startsWith(each));
  if (namesOne ? operations.length > 1 : fails(change) && operations.length > 0)
    details.push([
      "Affects",
      operations.slice(0, shown.operations).join(", ") + (hidden > 0 ? ` and ${hidden} more` : ""),
    ]);
  if (!fails(change)) return details;
  if (witnessOf !== undefined) {
    const value = toJson(change.witness);
    if (!message.startsWith(witnessOf)) details.push(["Shown on", witnessOf]);
    const caption = accepter === "old" ? "Old accepts, new refuses" : "New allows, old refuses";
    details.push([
      caption,
      value.length > shown.witness ? `${value.slice(0, shown.witness)}... (${value.length} characters)` : value,
    ]);
  }
  return [...details, ["Key", key]];
}

export function asText({ changes }: DiffResult): string {
  const lines = sectionsOf(changes).flatMap(([title, all]) => {
    const own = title === "Compatible" ? all.slice(0, shown.compatible) : all;
    return [
      title,
      ...own.flatMap((change) => [
        `  ${change.where}  ${change.message}`,
        ...detailsOf(change).map(([caption, text]) => `      ${caption}: ${text}`),
      ]),
      ...(all.length > own.length ? [`  And ${all.length - own.length} more, which --json lists.`] : []),
      "",
    ];
  });
  return [...lines, summaryOf(changes)].map(printable).join("\n");
}

/** A document's text must not move the terminal's cursor, or be read as a command by a CI runner. */
function printable(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\p{Cc}\u2028\u2029]|(?<=#)#(?=\[)|(?<=^\s*):(?=:)/gu, escaped);
}

export function asJson({ changes, ok, stale }: DiffResult): string {
  return `${toJson({ ok, changes, stale }, 2)}\n`;
}

export function asMarkdown({ changes, stale }: DiffResult): string {
  const lines = ["## API changes", "", summaryOf(changes)];
  let length = 0;
  for (const [title, own] of sectionsOf(changes)) {
    const items = own
      .map((change) =>
        [
          `- ${plain(change.message)} ${code(change.where)}`,
          ...detailsOf(change).map(([caption, text]) => `  - ${caption}: ${code(text)}`),
        ].join("\n"),
      )
      .filter((item) => (length += Buffer.byteLength(item)) < shown.markdown);
    const rest = own.length > items.length ? [`- And ${own.length - items.length} more, which \`--json\` lists.`] : [];
    lines.push("", `### ${title}`, "", [...items, ...rest].join("\n"));
  }
  if (stale.length > 0)
    lines.push("", "### Accepted, but no longer found", "", stale.map(({ key }) => `- ${code(key)}`).join("\n"));
  return `${lines.join("\n")}\n`;
}

/** A mention and a bare URL would come alive despite a backslash, so they go in code. */
function plain(text: string): string {
  return printable(text).replace(
    /(\S*(?:@|:\/\/|www\.|#\d)\S*)|[\\`*_[\]<>&|~$#!]|^[-+]|(?<=^\d+)[.)]/g,
    (found, live?: string) => (live === undefined ? `\\${found}` : code(live)),
  );
}

function code(text: string): string {
  const fence = "`".repeat(1 + (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0));
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + printable(text) + padding + fence;
}

/** GitHub's workflow commands, which it shows beside the lines of a pull request. */
export function asAnnotations({ changes, stale }: DiffResult, acceptFile = ""): string[] {
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const fileOf = (file: string): string =>
    `file=${property(relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(file)).replaceAll(sep, "/"))}`;
  const errors = changes
    .filter(fails)
    .slice(0, shown.annotations)
    .map((change) => {
      // A line of the old version is some other line by now.
      const isCurrent = change.version === "new";
      const place = isCurrent ? `,line=${change.line},col=${change.column}` : "";
      const title = change.verdict === "breaking" ? "Breaking change" : "Possibly breaking change";
      const details = [...(isCurrent ? [] : [["Was at", change.where]]), ...detailsOf(change)].map((each) =>
        each.join(": "),
      );
      return `::error ${fileOf(change.file)}${place},title=${title}::${data([change.message, ...details].map(printable).join("\n"))}`;
    });
  const warnings = stale
    .slice(0, shown.annotations)
    .map(
      ({ key, line }) =>
        `::warning ${fileOf(acceptFile)},line=${line},title=Stale accepted break::${data(printable(`No break is "${key}" any more.`))}`,
    );
  return [...errors, ...warnings];
}
