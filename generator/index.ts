export type { Contract } from "../runtime/contract/contract.js";
export { InputError } from "../common/input/input-error.js";
export type { ContractOptions } from "./load/resolve-config.js";
export type { Change } from "./diff/change.js";
export { diff, type DiffOptions, type DiffResult } from "./load/diff.js";
export { generate, type GenerateOptions, type GenerateResult } from "./load/generate.js";
export { loadContract, type LoadedContract } from "./load/load-contract.js";
export type { Drift } from "./emit/output-folder.js";
