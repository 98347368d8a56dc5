import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

export const programFile = (folder: string): string => join(folder, "program.js");

/** Bytecode fits only the Node that made it. Any other compiles the program as usual. */
export const bytecodeFile = (folder: string): string =>
  join(folder, `program-${process.version}-${process.platform}-${process.arch}.bin`);

/** The bundled command line, which evaluates to a function of `require` and its own URL. */
export function compileProgram(folder: string): Script {
  const [filename, bytecode] = [programFile(folder), bytecodeFile(folder)];
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  // Bytecode keeps the name that it was saved with, so a full path would put the builder's folder in each stack trace.
  return new Script(readFileSync(filename, "utf8"), { filename: "livespec/dist/bin/program.js", cachedData });
}
