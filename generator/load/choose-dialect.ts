import type { DialectName } from "../../runtime/contract/contract.js";
import type { Dialect } from "../dialects/dialect.js";
import { dialectNames, dialects } from "../dialects/registry.js";

export interface Choice {
  name: DialectName;
  dialect: Dialect;
  /** Continues "because". */
  reason: string;
}

/** The first dialect for which `detect` has evidence. */
export async function detectDialect(detect: (dialect: Dialect) => string | undefined): Promise<Choice | undefined> {
  for (const name of dialectNames()) {
    const choice = await chosen(name, "");
    const reason = detect(choice.dialect);
    if (reason !== undefined) return { ...choice, reason };
  }
  return undefined;
}

export async function chosen(name: DialectName, reason: string): Promise<Choice> {
  return { name, reason, dialect: (await dialects[name]()).dialect };
}
