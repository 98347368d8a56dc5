import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

export interface Gitea {
  origin: string;
  folder: string;
  /** Those of its one administrator. */
  headers: Record<string, string>;
  stop(): Promise<void>;
}

export const adminName = "verifier";
const nobody = 65534;

/** Everything that could make it connect to another machine is off. */
const settingsFor = (folder: string, port: number): string => `
WORK_PATH = ${folder}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
PATH = ${folder}/gitea.db
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 20000
[security]
INSTALL_LOCK = true
DISABLE_WEBHOOKS = true
PASSWORD_HASH_ALGO = pbkdf2_v1
[repository]
DISABLE_MIGRATIONS = true
[mirror]
ENABLED = false
[mailer]
ENABLED = false
[picture]
DISABLE_GRAVATAR = true
[webhook]
ALLOWED_HOST_LIST = loopback
[cron.update_checker]
ENABLED = false
; The API can start a task that is switched off.
HTTP_ENDPOINT = http://127.0.0.1:${port}/no-updates
[log]
LEVEL = Error
`;

/** A new Gitea on loopback, with its data in a temporary folder. Gitea refuses root, so root runs it as nobody. */
export async function startGitea(program: string): Promise<Gitea> {
  const [folder, port] = [mkdtempSync(join(tmpdir(), "livespec-gitea-")), await freePort()];
  const settings = join(folder, "app.ini");
  writeFileSync(settings, settingsFor(folder, port));
  const isRoot = process.getuid?.() === 0;
  if (isRoot) for (const path of [folder, settings]) chownSync(path, nobody, nobody);
  const options = {
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: folder },
    ...(isRoot && { uid: nobody, gid: nobody }),
  };
  const run = (...args: string[]): string =>
    execFileSync(program, ["--config", settings, ...args], { ...options, encoding: "utf8" });

  run("migrate");
  const account = ["--username", adminName, "--email", `${adminName}@example.com`, "--must-change-password=false"];
  const password = randomBytes(12).toString("hex");
  run("admin", "user", "create", "--admin", ...account, "--password", password);
  // Detached, so that Ctrl-C leaves it running for the clean-up.
  const child = spawn(program, ["--config", settings, "web"], { ...options, stdio: "ignore", detached: true });
  const exited = once(child, "exit");
  const origin = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${origin}/api/healthz`).catch(() => undefined))?.ok) {
    if (child.exitCode !== null) throw new Error(`Gitea ended with ${child.exitCode}. Its files are in ${folder}.`);
    await setTimeout(100);
  }
  return {
    origin,
    folder,
    headers: { authorization: `Basic ${btoa(`${adminName}:${password}`)}` },
    async stop() {
      child.kill("SIGKILL");
      await exited;
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
