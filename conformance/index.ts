export { formatJUnit } from "./reporters/junit.js";
export { formatReport } from "./reporters/terminal.js";
export type { CheckResult, Coverage, Finding, Leftover, Outcome, Report, Rule } from "./results/report.js";
export { type DirectoryVerifyOptions, verify, type VerifyOptions } from "./verify.js";
