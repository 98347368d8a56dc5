import { execFileSync } from "node:child_process";
import { createProgram } from "../../cli/program.js";

/** A line's words as a shell splits them. A variable that is not set has its own name as its value. */
export function wordsOf(line: string) {
  const env = Object.fromEntries([...line.matchAll(/\$(\w+)/g)].map(([, name]) => [name, name]));
  return execFileSync("/bin/sh", ["-c", `printf '%s\\0' ${line}`], { env, encoding: "utf8" })
    .split("\0")
    .slice(0, -1);
}

/** What the command line prints for some arguments, up to the point where a command would run. */
export async function parseArguments(args: string[]) {
  const program = createProgram();
  const result = { ran: "", stdout: "", stderr: "" };
  for (const command of [program, ...program.commands]) {
    command.configureOutput({
      writeOut: (text) => (result.stdout += text),
      writeErr: (text) => (result.stderr += text),
    });
  }
  for (const command of program.commands) command.action(() => void (result.ran = command.name()));
  await program.parseAsync(args, { from: "user" }).catch((error) => {
    if (!error.code?.startsWith("commander.")) throw error;
  });
  return result;
}
