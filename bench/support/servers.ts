import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { BareAnswers } from "./bare-server.js";
import {
  type Command,
  type Environment,
  freePort,
  installed,
  livespec,
  newFolder,
  repoRoot,
  start,
} from "./programs.js";

export interface Server {
  url: string;
  child: ChildProcess;
}

export const submanDocument = join(repoRoot, "specs/subman/openapi.yaml");

/** Resolves once the port takes a connection. */
export async function serve(commandFor: (port: string) => Command, env?: Environment): Promise<Server> {
  const port = await freePort();
  const command = commandFor(String(port));
  const child = start(command, env);
  for (const deadline = Date.now() + 300_000; child.exitCode === null && Date.now() < deadline; await delay(5)) {
    const socket = connect(port, "127.0.0.1");
    const isOpen = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return { url: `http://127.0.0.1:${port}`, child };
  }
  throw new Error(`${command.join(" ")} did not start`);
}

/** The command line, with validation and the request log on, as they are by default. */
export async function serveMock(args: string[], env?: Environment): Promise<Server & { ldapUrl: string }> {
  const ldapPort = String(await freePort());
  const server = await serve((port) => [...livespec, "mock", ...args, "-p", port, "--ldap-port", ldapPort], env);
  return { ...server, ldapUrl: `ldap://127.0.0.1:${ldapPort}` };
}

export function servePrism(document: string): Promise<Server> {
  return serve((port) => [...installed("prism"), "mock", document, "-h", "127.0.0.1", "-p", port]);
}

export function serveBare(answers: BareAnswers): Promise<Server> {
  const file = join(newFolder(), "answers.json");
  writeFileSync(file, JSON.stringify(answers));
  return serve((port) => [process.execPath, "--import=tsx", join(import.meta.dirname, "bare-server.ts"), port, file]);
}

export function serveMinimal(records: number): Promise<Server> {
  const file = join(import.meta.dirname, "minimal-server.ts");
  return serve((port) => [process.execPath, "--import=tsx", file, port, String(records)]);
}

/** In bytes: now, and at most. */
export function residentMemory({ child }: Server): { now: number; peak: number } {
  const status = readFileSync(`/proc/${String(child.pid)}/status`, "utf8");
  const read = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) * 1024;
  return { now: read("VmRSS"), peak: read("VmHWM") };
}
