import { type Command, Option } from "commander";
import { localPort } from "../runtime/contract/local-port.js";
import type { RequestLogEntry } from "../runtime/server/server-options.js";
import { contractCommand, type ContractFlags, printWarnings, wholeNumber } from "./options.js";

interface MockFlags extends ContractFlags {
  port?: number;
  ldapPort?: number;
  host?: string;
  fixtures?: string;
  empty?: boolean;
  logLength?: number;
  quiet?: boolean;
}

export function addMockCommand(program: Command): void {
  contractCommand(program, "mock", "Serve a mock that remembers writes and streams them.", [
    "livespec mock subman",
    "livespec mock subman --port 0 --fixtures test/isp.yaml --quiet",
  ])
    .option(
      "-p, --port <n>",
      "the HTTP port; 0 picks a free one (default: the contract's, else 4010)",
      wholeNumber(65535),
    )
    .option("--ldap-port <n>", "accepted, but LDAP is not served", wholeNumber(65535))
    .option("--host <address>", "the address to bind (default: 127.0.0.1)")
    .option("--fixtures <file>", "the records to start with")
    .addOption(new Option("--empty", "start with no records").conflicts("fixtures"))
    .option("--log-length <n>", "how many changes a cookie may lag behind (default: 100000)", wholeNumber())
    .option("--quiet", "print the address, but no line for each request")
    .action(runMock);
}

async function runMock(name: string | undefined, flags: MockFlags): Promise<void> {
  const [{ loadContract }, { launchMock }] = await Promise.all([
    import("../generator/load-contract.js"),
    import("../mock/launch-mock.js"),
  ]);
  const { contract, fixtures, warnings } = await loadContract({ contract: name, ...flags });
  printWarnings(warnings);
  const mock = await launchMock({
    ...flags,
    contract,
    fixtures,
    port: flags.port ?? localPort(contract),
    onRequest: flags.quiet ? undefined : printRequest,
  });
  // npm passes a signal on that the terminal has already sent, so a second one must not kill the first's clean stop.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void mock.stop());
  console.log(`${contract.title} mock listening on ${mock.url}`);
  if (!flags.quiet) console.log(`Try: curl -N '${mock.sampleUrl}'`);
}

function printRequest({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
  const line = `${status} ${method} ${url} ${milliseconds.toFixed(0)} ms${reason === undefined ? "" : `  ${reason}`}`;
  console.log(line.replace(/\p{Cc}/gu, " "));
}
