import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export type Command = [program: string, ...args: string[]];
export type Environment = Record<string, string>;

export const repoRoot = resolve(import.meta.dirname, "../..");
export const livespec: Command = [process.execPath, join(repoRoot, "dist/bin/livespec.js")];

const scratch = mkdtempSync(join(tmpdir(), "livespec-bench-"));
const running = new Set<ChildProcess>();
process.on("SIGINT", () => process.exit(130));
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});

export function installed(name: string): Command {
  return [process.execPath, join(repoRoot, "node_modules/.bin", name)];
}

/** It goes when the run ends. */
export function newFolder(): string {
  return mkdtempSync(join(scratch, "work-"));
}

export function fixturesFile(fixtures: object): string {
  const file = join(newFolder(), "fixtures.json");
  writeFileSync(file, JSON.stringify(fixtures));
  return file;
}

export function emptyCache(): Environment {
  return { LIVESPEC_CACHE_DIR: newFolder() };
}

/** Its log is written as usual, to the null device. */
export function start([program, ...args]: Command, env: Environment = {}): ChildProcess {
  const child = spawn(program, args, { stdio: "ignore", env: { ...process.env, ...env } });
  running.add(child);
  return child.once("exit", () => running.delete(child));
}

export async function stopAll(): Promise<void> {
  await Promise.all([...running].map(stop));
}

export async function stop(child: ChildProcess): Promise<void> {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

/** Resolves to what it printed, and rejects unless it exits with 0. */
export async function run([program, ...args]: Command, env: Environment = {}): Promise<string> {
  const child = spawn(program, args, { cwd: repoRoot, env: { ...process.env, ...env } });
  const output: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => output.push(chunk));
  const [code] = (await once(child, "close")) as [number | null];
  const text = Buffer.concat(output).toString();
  if (code !== 0) throw new Error(`${[program, ...args].join(" ")} exited with ${String(code)}:\n${text.slice(-2000)}`);
  return text;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
