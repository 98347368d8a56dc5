import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

// The sources, since a finding may cite a rule that is no check's own.
const sources = readdirSync(new URL("../../conformance", import.meta.url), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => read(`conformance/${path}`))
  .join("\n");

test.for([
  ["R", "subman"],
  ["E", "subman"],
  ["S", "semp"],
  ["D", "ditto"],
])("each %s rule that the checks cite has a row in docs/%s.md", ([letter, page]) => {
  const cited = new Set(sources.match(new RegExp(`\\b${letter}\\d{1,2}\\b`, "g")));
  const rows = read(`docs/${page}.md`).matchAll(/^\| ([A-Z]\d+(?:, [A-Z]\d+)*) +\|.*\w.*\|$/gm);
  const explained = [...rows].flatMap(([, codes]) => codes.split(", "));
  expect(cited.size).toBeGreaterThan(10);
  expect([...cited].filter((code) => !explained.includes(code))).toEqual([]);
});
