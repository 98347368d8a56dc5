import type { Rule } from "../../../results/report.js";

export const rules = {
  guarded: { id: "guarded", text: "A protected operation refuses a missing and a wrong credential.", stated: true },
  challenge: { id: "challenge", text: "A missing or wrong credential is refused with 401 or 403.", stated: false },
} satisfies Record<string, Rule>;
