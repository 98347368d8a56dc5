import { stated } from "../../../../conformance/results/report.js";
import { Deviation } from "../../../../conformance/results/verdicts.js";
import type { Suite } from "../../../../conformance/runner/check.js";

export function toySuite(): Suite {
  return {
    probePath: "/squeak",
    checks: [
      {
        name: "toy/header",
        target: "/squeak",
        rule: stated("T1", "Every answer has X-Toy"),
        access: "reads",
        async run(session) {
          const { headers } = await session.send({ method: "GET", path: "/squeak" });
          if (headers["x-toy"] !== "yes") throw new Deviation({ expected: "X-Toy: yes", actual: "it is missing" });
        },
      },
    ],
  };
}
