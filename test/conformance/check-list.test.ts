import { format } from "prettier";
import { expect, test } from "vitest";
import { type Check, groupOf } from "../../conformance/runner/check.js";
import { suiteFor } from "../../conformance/suites.js";
import { contract } from "../../generated/subman/contract.js";

const introduction = `# The SubMan checks

Each check of [\`livespec verify\`](verify.md), with its rule and the number of collections and filters that it runs on.
An advisory rule can only warn. [SubMan](subman.md) explains the rule numbers.

This page is generated from the suite: \`npx vitest run -u test/conformance/check-list.test.ts\` writes it again.`;

const notes = { reads: ", also read-only", "reads-instead": ", only read-only" };

function section(group: string, checks: Check[]): string {
  const rows = [...new Set(checks.map(({ name }) => name))].map((name) => {
    const runs = checks.filter((check) => check.name === name);
    const [{ rule, access }] = runs;
    const text = rule.text.replace(/\w*_\w+/g, "`$&`");
    return `| \`${name}\` | ${rule.id}${rule.stated ? "" : ", advisory"} | ${text} | ${runs.length}${access ? notes[access] : ""} |`;
  });
  return [`## \`${group}\``, "", "| Check | Rule | What must hold | Runs |", "|-|-|-|-|", ...rows].join("\n");
}

test("docs/checks.md lists the checks of the suite", async () => {
  const { checks } = suiteFor(contract);
  const sections = [...new Set(checks.map(groupOf))].map((group) =>
    section(
      group,
      checks.filter((check) => groupOf(check) === group),
    ),
  );
  const page = await format([introduction, ...sections].join("\n\n"), { parser: "markdown", printWidth: 120 });
  await expect(page).toMatchFileSnapshot("../../docs/checks.md");
});
