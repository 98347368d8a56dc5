import { ok } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { token } from "./http.js";
import { interleave, type Sampler } from "./measure.js";
import { newFolder, run } from "./programs.js";

export const connections = 32;

/** Runs wrk, and fails on any answer but a success. */
export async function load(url: string, args: string[] = []): Promise<{ rate: number; count: number }> {
  const report = await run([
    "wrk",
    "-t1",
    `-c${connections}`,
    "-d3s",
    "--timeout=10s",
    "-H",
    `Authorization: ${token}`,
    url,
    ...args,
  ]);
  ok(!/Non-2xx|Socket errors/.test(report), report);
  return {
    rate: Number(/Requests\/sec:\s*(\S+)/.exec(report)?.[1]),
    count: Number(/(\d+) requests in/.exec(report)?.[1]),
  };
}

/** A first round goes uncounted, so that the JIT compiler has seen the work. */
export async function warm<Name extends string>(samplers: Record<Name, Sampler>): Promise<Record<Name, number>> {
  await interleave(samplers, 1);
  return interleave(samplers);
}

export function luaScript(source: string): string {
  const file = join(newFolder(), "requests.lua");
  writeFileSync(file, source);
  return file;
}
