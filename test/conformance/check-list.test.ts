import { format } from "prettier";
import { expect, test } from "vitest";
import { type Check, groupOf } from "../../conformance/runner/check.js";
import { suiteFor } from "../../conformance/suites/registry.js";
import { contract as ditto } from "../../generated/ditto/contract.js";
import { contract as semp } from "../../generated/semp/contract.js";
import { contract as subman } from "../../generated/subman/contract.js";
import { loadContract } from "../../generator/index.js";
import type { Contract } from "../../runtime/contract/contract.js";

const introduction = `# The checks

Each check of [\`livespec verify\`](verify.md), with its rule and the number of targets that it runs on in the bundled
contract, or for any other in the [example](../examples/library-server/README.md). An advisory rule can only warn.
The rule numbers are explained with each API: R and E for
[SubMan](subman.md), S for [SEMP](semp.md#rules), and D for [Ditto](ditto.md#rules).

This page is generated from the suites: \`npx vitest run test/conformance/check-list.test.ts -u\` writes it again.`;

const notes = { reads: ", also read-only", "reads-instead": ", only read-only" };

function section(group: string, checks: Check[]): string {
  const rows = [...new Set(checks.map(({ name }) => name))].map((name) => {
    const runs = checks.filter((check) => check.name === name);
    const [{ rule, access }] = runs;
    const text = rule.text.replace(/\w*_\w+/g, "`$&`");
    return `| \`${name}\` | ${rule.id}${rule.stated ? "" : ", advisory"} | ${text} | ${runs.length}${access ? notes[access] : ""} |`;
  });
  return [`### \`${group}\``, "", "| Check | Rule | What must hold | Runs |", "|-|-|-|-|", ...rows].join("\n");
}

function part(title: string, contract: Contract): string[] {
  const { checks } = suiteFor(contract);
  const sections = [...new Set(checks.map(groupOf))].map((group) =>
    section(
      group,
      checks.filter((check) => groupOf(check) === group),
    ),
  );
  return [`## ${title}`, ...sections];
}

test("docs/checks.md lists the checks of the suites", async () => {
  const library = await loadContract({
    openapi: ["examples/library-server/openapi.yaml"],
    asyncapi: ["examples/library-server/asyncapi.yaml"],
  });
  const text = [
    introduction,
    ...part("SubMan", subman),
    ...part("SEMP", semp),
    ...part("Ditto", ditto),
    ...part("Any other contract", library.contract),
  ].join("\n\n");
  const page = await format(text, { parser: "markdown", printWidth: 120 });
  await expect(page).toMatchFileSnapshot("../../docs/checks.md");
});
