import { type Explanation, explanationOf } from "../inference/explanation.js";
import { formatWarning } from "./load-contract.js";
import { readModel } from "./read-model.js";
import { type ContractOptions, resolveConfig } from "./resolve-config.js";

/** It reads the documents afresh, since the cache keeps the guesses and not their reasons. */
export async function explain(
  options: ContractOptions,
): Promise<{ explanation: Explanation; warnings: string[]; files: string[] }> {
  const { model, findings } = await readModel(resolveConfig(options));
  return {
    explanation: explanationOf(model.contract, model.dialectReason, findings),
    files: Object.keys(model.sources),
    warnings: model.warnings.map(formatWarning),
  };
}
