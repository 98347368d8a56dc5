import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { startCli } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";
import { freePorts, mockAt, printedUrl, scenariosIn } from "./scenario.js";

/** Each folder here is one release. */
export const releases = readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => {
    const folder = join(import.meta.dirname, name);
    const text = (file: string) => readFileSync(join(folder, "recorded", file), "utf8");
    return { name, folder, text, json: (file: string) => JSON.parse(text(file)), scenarios: scenariosIn(folder) };
  });

export type Release = (typeof releases)[number];

/** A user's project as the release left it, with today's livespec installed. */
export function upgradedProject({ folder }: Release) {
  const project = createProject();
  cpSync(folder, project.root, { recursive: true });
  symlinkSync(join(repoRoot, "node_modules/fastify"), project.path("node_modules/fastify"));
  return project;
}

/** Today's `livespec mock`, until the test ends. */
export async function runMock(cwd: string, args: string[]) {
  const cli = startCli(["mock", ...args, ...freePorts], { cwd });
  const [, origin] = await cli.waitFor(printedUrl);
  return { ...(await mockAt(origin)), origin, output: cli.output };
}
