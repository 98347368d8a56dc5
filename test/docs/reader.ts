import { readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { expect } from "vitest";
import { localPort } from "../../common/contract/local-port.js";
import { loadContract } from "../../generator/index.js";
import { wordsOf } from "../support/command-line.js";
import { freePort, runProgram, startProgram } from "../support/processes.js";
import { repoRoot } from "../support/project.js";
import { startSubman } from "../support/subman.js";
import type { commandsIn } from "./pages.js";

type Command = ReturnType<typeof commandsIn>[number];

const address = /(?:localhost|127\.0\.0\.1):(\d+)/g;
/** Commands that go on running, and what they print once they are ready. */
const readyWhen: [RegExp, RegExp][] = [
  [/^livespec (mock|proxy|slapd)|^tsx .*main\.ts$/, /listening on/i],
  [/^curl -N /, /\n/],
  [/^ldapsearch .*sync=rp/, /refresh done/],
];

/** The machine's own may have no author, or sign each commit. */
const gitSettings = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "test",
  GIT_COMMITTER_NAME: "test",
  EMAIL: "test@example.org",
};

/** Types the manual's commands in one folder, as a reader would, except that each port is swapped for a free one. */
export class Reader {
  readonly running: (ReturnType<typeof startProgram> & { command: string })[] = [];
  readonly #ports = new Map<string, string>();
  readonly #env: Record<string, string>;

  constructor(
    readonly cwd: string,
    env = {},
  ) {
    const programs = [join(cwd, "node_modules/.bin"), join(repoRoot, "node_modules/.bin")];
    this.#env = { PATH: [...programs, process.env.PATH].join(delimiter), NO_COLOR: "1", ...gitSettings, ...env };
  }

  async type({ command: given, code, prints }: Command) {
    // npx would only find the same programs, half a second later.
    const typed = given.replace(/^npx /, "");
    const [, variable, value] = /^(\w+)=\$\((.*)\)$/.exec(typed) ?? [];
    const command = await this.withOwnPorts(value ?? typed);
    const ready = readyWhen.find(([pattern]) => pattern.test(command))?.[1];
    if (ready) return this.#start(command, ready);

    const result = await runProgram("sh", ["-c", command], { cwd: this.cwd, env: this.#env });
    const output = result.stdout + result.stderr;
    expect({ code: result.code, output }, given).toEqual({ code, output: expect.stringContaining(prints) });
    if (variable) this.#env[variable] = result.stdout.trim();
  }

  /** A page that starts no mock of its own means SubMan's. */
  async withOwnPorts(text: string) {
    const wanted = [...text.matchAll(address)].map(([, port]) => port);
    if (wanted.some((port) => ["3000", "1389"].includes(port) && !this.#ports.has(port))) {
      const { url, mock } = await startSubman();
      this.#ports.set("3000", new URL(url).port).set("1389", new URL(mock.ldapUrl).port);
    }
    return text.replace(address, (_, port) => {
      if (!this.#ports.has(port)) throw new Error(`Nothing on the page listens on ${port}: ${text}`);
      return `127.0.0.1:${this.#ports.get(port)}`;
    });
  }

  async #start(command: string, ready: RegExp) {
    const [program, verb, ...args] = wordsOf(command);
    const port = String(await freePort());
    let line = command;
    if (program === "tsx") {
      this.#ports.set(/PORT \?\? (\d+)/.exec(readFileSync(join(this.cwd, verb), "utf8"))![1], port);
      // The tsx program would leave its child behind when it is killed.
      line = `env PORT=${port} node --import ${join(repoRoot, "node_modules/tsx/dist/loader.mjs")} ${verb}`;
    } else if (["mock", "proxy", "slapd"].includes(verb)) {
      this.#ports.set(/ (?:-p|--port) (\d+)/.exec(command)?.[1] ?? (await this.#defaultPort(args)), port);
      line += ` --port ${port}`;
    }
    if (verb === "mock") line += " --ldap-port 0";
    const started = startProgram("sh", ["-c", `exec ${line}`], { cwd: this.cwd, env: this.#env });
    this.running.push({ ...started, command });
    await started.waitFor(ready);
    if (verb === "mock") this.#ports.set("1389", (await started.waitFor(/LDAP on \S+:(\d+)\n/))[1]);
  }

  async #defaultPort([name = "-", file]: string[]) {
    if (name === "--openapi") name = file;
    const contract = /^\w+$/.test(name) ? name : resolve(this.cwd, name.startsWith("-") ? "." : name);
    return String(localPort((await loadContract({ contract })).contract));
  }

  /** Ctrl-C in each shell, the latest first. Gives the commands that had ended badly by themselves, or do so now. */
  async stop() {
    const failures = [];
    for (const { child, exited, command } of this.running.splice(0).reverse()) {
      child.kill("SIGTERM");
      const { code, stderr } = await exited;
      if (code) failures.push({ command, code, stderr });
    }
    return failures;
  }
}
