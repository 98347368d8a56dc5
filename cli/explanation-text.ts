import { stringify } from "yaml";
import type { ExplainedChannel, ExplainedOperation, Explanation } from "../generator/inference/explanation.js";
import type { Finding } from "../generator/model/findings.js";
import { groupBy } from "../generator/model/look-ups.js";
import { printable } from "./request-log.js";

const reasonColumn = 44;

/** Each finding is a line of the `x-livespec` that would state it, with its reason as the comment. */
export function formatExplanation(explanation: Explanation): string {
  const { title, version, dialect, collections, operations, channels } = explanation;
  const byCollection = groupBy(operations, ({ collection }) => collection);
  const others = byCollection.get(undefined) ?? [];
  const sections = [
    [`${title} ${version}`, `Dialect: ${dialect.name}, because ${dialect.reason}. --dialect changes it.`],
    ...collections.map(({ path, itemPath, findings, target }) => [
      `Collection ${path}${itemPath.endsWith("{_id}") ? "" : `, with records at ${itemPath}`}`,
      ...(target === undefined || target.endsWith(`${path}']`) ? [] : [`    # these go on ${target}`]),
      ...yamlLines(findings, 4),
      ...(byCollection.get(path) ?? []).flatMap(operationLines),
    ]),
    section("Operations of no collection", others.flatMap(operationLines)),
    section("Error bodies, each shown for its first status", errorLines(operations)),
    section("Channels", channels.flatMap(channelLines)),
    howToChange(explanation),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [heading, ...lines] : [];
}

function isAboutErrors({ key: [key], value }: Finding): boolean {
  return key === "fills" && (value === "message" || value === "status");
}

function operationLines({ name, method, path, role, findings, ignoredParameters }: ExplainedOperation): string[] {
  const isDialects = !findings.some(({ key }) => key[0] === "role");
  return [
    `  ${method} ${path} (${name})${isDialects && role !== "none" ? `: ${role}` : ""}`,
    ...yamlLines(
      findings.filter((finding) => !isAboutErrors(finding)),
      6,
    ),
    ...(ignoredParameters.length > 0
      ? [`      # ignored, as neither filters nor paging: ${ignoredParameters.join(", ")}`]
      : []),
  ];
}

/** Most operations share their error bodies, so each is shown once. */
function errorLines(operations: ExplainedOperation[]): string[] {
  const bodies = operations.flatMap(({ name, findings }) =>
    [...groupBy(findings.filter(isAboutErrors), ({ key }) => key[1])].map(([status, fills]) => ({
      name,
      status,
      fills,
    })),
  );
  const alike = groupBy(bodies, ({ fills }) => JSON.stringify(fills.map(({ key, value }) => [key[2], value])));
  return [...alike.values()].flatMap((group) => {
    const names = [...new Set(group.map(({ name }) => name))];
    const statuses = [...new Set(group.map(({ status }) => status))].sort().join(", ");
    const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
    return [`  ${statuses} of ${names.slice(0, 3).join(", ")}${more}`, ...yamlLines(group[0]?.fills ?? [], 6)];
  });
}

function channelLines({ name, address, events, stream, transports, messages, findings }: ExplainedChannel): string[] {
  const ways = [...(stream ? [`${stream.format} at ${stream.request}`] : []), ...transports];
  return [
    `  ${address} (${name}): ${ways.join(", ") || "not served by the mock; it gets types and validators"}`,
    `      # events: ${events.join(", ") || "none"}`,
    ...yamlLines(findings, 6),
    ...messages.flatMap(({ event, target, findings: own }) => [
      `    Message ${event}${target === undefined ? "" : `, at ${target}`}`,
      ...yamlLines(own, 8),
    ]),
  ];
}

function howToChange({ collections, operations, channels }: Explanation): string[] {
  const { target, findings = [] } =
    [...collections, ...operations, ...channels].find((each) => each.target && each.findings.length > 0) ?? {};
  const advice = "To change a guess, write its lines under x-livespec on that path, operation or channel.";
  if (target === undefined) return [advice];
  return [
    advice,
    "If the document is not yours, put them in a file like this one, and name it with --overlay:",
    "",
    "  overlay: 1.0.0",
    '  info: { title: Corrections, version: "1" }',
    "  actions:",
    `    - target: ${scalar(target)}`,
    "      update:",
    "        x-livespec:",
    ...yamlLines(
      findings.slice(0, 1).map((finding) => ({ ...finding, reason: "" })),
      10,
    ),
  ];
}

function yamlLines(findings: Finding[], indent: number, depth = 0): string[] {
  return [...groupBy(findings, ({ key }) => key[depth])].flatMap(([name, group]) => {
    const start = `${" ".repeat(indent + 2 * depth)}${scalar(name)}:`;
    const leaf = group.find(({ key }) => key.length === depth + 1);
    if (!leaf) return [start, ...yamlLines(group, indent, depth + 1)];
    const line = `${start} ${scalar(leaf.value)}`;
    return leaf.reason === "" ? line : `${line.padEnd(reasonColumn - 2)}  # ${leaf.reason}`;
  });
}

/** On one line. */
function scalar(value: unknown): string {
  if (typeof value === "string" && /[\r\n]/.test(value)) return JSON.stringify(value);
  return stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).trimEnd();
}
