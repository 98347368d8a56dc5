import { join } from "node:path";
import { runProgram } from "./processes.js";
import { type createProject, repoRoot } from "./project.js";

/** What tsc says of some or all TypeScript files in a project, under strict. Empty when all is well. */
export async function compile(
  project: ReturnType<typeof createProject>,
  compilerOptions: object = {},
  files?: string[],
) {
  const strict = {
    strict: true,
    noUnusedLocals: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2022",
    module: "NodeNext",
  };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions: { ...strict, ...compilerOptions }, files }));
  const { stdout, stderr } = await runProgram(process.execPath, [join(repoRoot, "node_modules/typescript/bin/tsc")], {
    cwd: project.root,
  });
  return stdout + stderr;
}

/** Arguments that make Node run a TypeScript file. */
export const withTsx = (file: string) => ["--import", join(repoRoot, "node_modules/tsx/dist/loader.mjs"), file];
