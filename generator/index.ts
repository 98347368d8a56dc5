export type { Contract } from "../runtime/contract/contract.js";
export { InputError } from "../runtime/input/input-error.js";
export type { ContractOptions } from "./config.js";
export { generate, type GenerateOptions, type GenerateResult } from "./generate.js";
export { loadContract, type LoadedContract } from "./load-contract.js";
export type { Drift } from "./output-folder.js";
