import { join } from "node:path";
import { freePort, startProgram } from "./processes.js";
import { repoRoot } from "./project.js";

export async function startPrism(...args: string[]) {
  const cli = join(repoRoot, "node_modules/@stoplight/prism-cli/dist/index.js");
  const prism = startProgram(process.execPath, [
    cli,
    ...args,
    "--host",
    "127.0.0.1",
    "--port",
    String(await freePort()),
  ]);
  const [, url] = await prism.waitFor(/Prism is listening on (http:\S+)/);
  return { ...prism, url };
}
