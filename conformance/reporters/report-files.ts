import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describeFileError, InputError } from "../../common/input/input-error.js";
import type { Report } from "../results/report.js";
import { formatJUnit } from "./junit.js";

interface ReportFiles {
  json?: string;
  junit?: string;
  knownFailing?: string;
}

/**
 * Empties the files now, and gives the function that fills them. So a bad path shows before the run,
 * and a run that breaks off does not leave an earlier verdict standing.
 */
export function prepareReportFiles({ json, junit, knownFailing }: ReportFiles): (report: Report) => void {
  const paths = [json, junit, knownFailing].flatMap((file) => (file === undefined ? [] : [resolve(file)]));
  if (new Set(paths).size < paths.length) {
    throw new InputError("--json, --junit and --known-failing each need a file of their own.");
  }
  write(json, "");
  write(junit, "");
  return (report) => {
    write(json, `${JSON.stringify(report, null, 2)}\n`);
    write(junit, formatJUnit(report));
  };
}

function write(file: string | undefined, text: string): void {
  if (file === undefined) return;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new InputError(`cannot be written: ${describeFileError(error)}`, { file });
  }
}
