import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";

export type Write = [method: string, path: string, body?: unknown];

export interface Scenario {
  name: string;
  /** A bundled name, or a folder within the release's. */
  contract: string;
  writes: Write[];
  reads: string[];
  /** Sent only by today's mock, to show that an old upstream takes it. */
  laterWrite: Write;
}

export function scenariosIn(folder: string): Scenario[] {
  const byName = parse(readFileSync(join(folder, "scenarios.yaml"), "utf8"));
  return Object.entries<Scenario>(byName).map(([name, scenario]) => ({ ...scenario, name }));
}

export const freePorts = ["--port", "0", "--ldap-port", "0"];
/** The address in what `livespec mock` prints. */
export const printedUrl = /(http:\/\/127\.0\.0\.1:\d+)\D/;

/** The mock at an origin, over HTTP. A refusal throws. */
export async function mockAt(origin: string) {
  async function send(method: string, target: string, body?: string, type = "application/json") {
    const response = await fetch(target, { method, body, headers: body ? { "content-type": type } : {} });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${target} got ${response.status}: ${text}`);
    // The port differs from run to run.
    return text && JSON.parse(text.replaceAll(origin, "http://localhost"));
  }
  const control = `${origin}/_livespec`;
  const about = await send("GET", `${control}/about`);
  const url = origin + new URL(about.url).pathname.replace(/\/$/, "");
  return {
    url,
    ldapUrl: about.ldapUrl as string,
    write: ([method, path, body]: Write) => send(method, url + path, JSON.stringify(body)),
    answers: async (paths: string[]) =>
      Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await send("GET", url + path)]))),
    dump: (): Promise<Record<string, unknown[]>> => send("GET", `${control}/fixtures`),
    load: (text: string) => send("PUT", `${control}/fixtures`, text, "text/plain"),
  };
}
