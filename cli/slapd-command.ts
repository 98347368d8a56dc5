import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Command } from "commander";
import { InputError } from "../common/input/input-error.js";
import { contractCommand, type ContractFlags, printWarnings, wholeNumber } from "./options.js";

interface SlapdFlags extends ContractFlags {
  dir: string;
  port: number;
  adminPassword?: string;
  ldapSuffix?: string;
}

export function addSlapdCommand(program: Command): void {
  contractCommand(program, "slapd", "Run a local OpenLDAP that is ready to be a mock's --upstream.", [
    "livespec slapd subman --dir .slapd",
  ])
    .option("--dir <dir>", "where the database and configuration go", ".slapd")
    .option("-p, --port <n>", "the port, on 127.0.0.1", wholeNumber(65535), 3890)
    .option("--admin-password <password>", "the administrator's password (default: secret)")
    .option("--ldap-suffix <dn>", "the top of the directory (default: dc=example,dc=org)")
    .action(runSlapd);
}

async function runSlapd(name: string | undefined, flags: SlapdFlags): Promise<void> {
  if (flags.port === 0) throw new InputError("slapd cannot pick a free port. Name one with --port.");
  const [{ loadContract }, { setUpSlapd, untilListening }] = await Promise.all([
    import("../generator/load/load-contract.js"),
    import("../mock/state/upstream/slapd-setup.js"),
  ]);
  const { contract, ldapSuffix, warnings } = await loadContract({ contract: name, ...flags });
  printWarnings(warnings);
  const adminPassword = flags.adminPassword ?? process.env.LIVESPEC_UPSTREAM_PASSWORD ?? "secret";
  const { program, args, url } = setUpSlapd({
    contract,
    folder: flags.dir,
    port: flags.port,
    adminPassword,
    ldapSuffix,
  });

  const slapd = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"] });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => slapd.kill("SIGTERM"));
  let log = "";
  slapd.stderr.on("data", (chunk: Buffer) => {
    const wasUp = log.includes("slapd starting");
    log += chunk.toString();
    if (wasUp || !log.includes("slapd starting")) return;
    untilListening(url).then(
      () => console.log(`slapd listening on ${url}`),
      () => slapd.kill(),
    );
  });
  const [code] = (await once(slapd, "close")) as [number | null];
  if (code === 0) return;
  throw new InputError(
    log.includes("Address already in use")
      ? `Cannot listen on ${url}: the port is in use.`
      : `slapd failed:\n${log.trimEnd()}`,
  );
}
