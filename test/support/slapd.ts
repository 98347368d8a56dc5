import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import type { TestContext } from "vitest";
import { contract } from "../../generated/subman/contract.js";
import { setUpSlapd, untilListening } from "../../mock/state/upstream/slapd-setup.js";
import { requireProgram } from "./outside.js";
import { freePort, startProgram } from "./processes.js";
import { createProject, repoRoot } from "./project.js";

/**
 * A real OpenLDAP on a free port, with the generated SubMan schema. `replicates` makes it a consumer of that URL, and
 * `isOpen` lets anyone read, and users change their passwords.
 */
export async function startSlapd(
  context: TestContext,
  { replicates, suffix = "dc=example,dc=org", isOpen }: { replicates?: string; suffix?: string; isOpen?: boolean } = {},
) {
  requireProgram(context, "slapd");
  const project = createProject();
  const { program, args, url } = setUpSlapd({
    contract,
    folder: project.root,
    port: await freePort(),
    adminPassword: "secret",
    ldapSuffix: suffix,
  });
  writeFileSync(project.path("directory.schema"), readFileSync(`${repoRoot}/generated/subman/directory.schema`));
  if (isOpen) {
    const rules = "access to attrs=userPassword by self =xw by anonymous auth\naccess to * by * read";
    const config = readFileSync(project.path("slapd.conf"), "utf8");
    writeFileSync(project.path("slapd.conf"), config.replace(/^access .*/m, rules));
  }
  if (replicates) {
    const login = `bindmethod=simple binddn="cn=admin,${suffix}" credentials=secret`;
    const consumer = `syncrepl rid=7 provider=${replicates} type=refreshAndPersist searchbase="${suffix}" retry="1 +" schemachecking=on ${login}\n`;
    appendFileSync(project.path("slapd.conf"), consumer);
  }
  let running: ReturnType<typeof startProgram>;
  const start = async () => {
    await (running = startProgram(program, args)).waitFor(/slapd starting/);
    await untilListening(url);
  };
  const stop = async (signal: NodeJS.Signals = "SIGTERM") => void (running.child.kill(signal), await running.exited);
  await start();
  return { url, start, stop, project, log: () => running.output.stderr };
}
