import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { repoRoot } from "./project.js";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
}

/** Starts a program that is killed when the test ends. */
export function startProgram(command: string, args: string[], { cwd = repoRoot, env, input }: RunOptions = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.on("error", () => undefined).end(input);
  const output = { stdout: "", stderr: "" };
  const progress = new EventEmitter();
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      progress.emit("output");
    });
  }
  const exited = once(child, "close").then(([code]) => ({ code: code as number | null, ...output }));

  /** The first match in what the program prints. It fails if the program ends first. */
  async function waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    for (let isOver = false; ;) {
      const match = pattern.exec(output.stdout + output.stderr);
      if (match) return match;
      if (isOver) throw new Error(`${command} ended without printing ${pattern}:\n${output.stdout}${output.stderr}`);
      isOver = await Promise.race([once(progress, "output").then(() => false), exited.then(() => true)]);
    }
  }
  return { child, output, exited, waitFor };
}

export const runProgram = (command: string, args: string[], options?: RunOptions) =>
  startProgram(command, args, options).exited;

export const startCli = (args: string[], options?: RunOptions) =>
  startProgram(process.execPath, [join(repoRoot, "dist/bin/livespec.js"), ...args], options);

export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).exited;

/** For a program that cannot pick a port itself. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
