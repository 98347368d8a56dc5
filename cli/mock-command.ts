import { type Command, Option } from "commander";
import { localPort } from "../runtime/contract/local-port.js";
import type { RequestLogEntry } from "../runtime/server/server-options.js";
import { collect, contractCommand, type ContractFlags, printWarnings, wholeNumber } from "./options.js";

interface MockFlags extends ContractFlags {
  port?: number;
  ldapPort?: number;
  host?: string;
  fixtures?: string;
  empty?: boolean;
  logLength?: number;
  maxStreams?: number;
  auth?: boolean;
  corsOrigin?: string[];
  adminPassword?: string;
  upstream?: string;
  tlsCert?: string;
  tlsKey?: string;
  seed?: number;
  quiet?: boolean;
}

export function addMockCommand(program: Command): void {
  contractCommand(program, "mock", "Serve a mock that remembers writes and streams them.", [
    "livespec mock api.yaml",
    "livespec mock subman",
    "livespec mock subman --port 0 --fixtures test/isp.yaml --quiet",
  ])
    .option(
      "-p, --port <n>",
      "the HTTP port; 0 picks a free one (default: the contract's, else 4010)",
      wholeNumber(65535),
    )
    .option("--ldap-port <n>", "the LDAP port; 0 picks a free one (default: 1389, if it is free)", wholeNumber(65535))
    .option("--host <address>", "the address to bind (default: 127.0.0.1); beyond loopback it needs --admin-password")
    .option("--fixtures <file>", "the records to start with")
    .addOption(new Option("--empty", "start with no records").conflicts("fixtures"))
    .option("--log-length <n>", "how many changes a cookie may lag behind (default: 100000)", wholeNumber())
    .option("--max-streams <n>", "how many SSE and syncrepl streams may be open (default: 10000)", wholeNumber())
    .option("--auth", "refuse requests without valid credentials")
    .option(
      "--cors-origin <origin>",
      "lets pages of an origin, or of all (*), use the mock, besides local ones (repeatable)",
      collect,
    )
    .option(
      "--admin-password <password>",
      "for LDAP writes (default: secret), and beyond loopback for the control routes too",
    )
    .option("--upstream <url>", "keep the state in an OpenLDAP server, such as ldap://127.0.0.1:3890")
    .option("--tls-cert <file>", "a PEM certificate, for HTTPS, LDAPS and StartTLS")
    .option("--tls-key <file>", "its key")
    .option("--seed <n>", "chooses the made-up data (default: 1)", wholeNumber())
    .option("--quiet", "print the address, but no line for each request")
    .action(runMock);
}

async function runMock(name: string | undefined, flags: MockFlags): Promise<void> {
  const [{ loadContract }, { launchMock }] = await Promise.all([
    import("../generator/load-contract.js"),
    import("../mock/launch-mock.js"),
  ]);
  const { contract, fixtures, users, warnings } = await loadContract({ contract: name, ...flags });
  printWarnings(warnings);
  const mock = await launchMock({
    ...flags,
    contract,
    fixtures,
    users,
    corsOrigins: flags.corsOrigin,
    port: flags.port ?? localPort(contract),
    preferredLdapPort: 1389,
    onWarning: (message) => console.error(printable(message)),
    onRequest: flags.quiet ? undefined : printRequest,
  });
  // npm passes a signal on that the terminal has already sent, so a second one must not kill the first's clean stop.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void mock.stop());
  console.log(`${contract.title} mock listening on ${mock.url}\nLDAP on ${mock.ldapUrl}`);
  if (flags.quiet) return;
  console.log(`Console on ${mock.controlUrl}/`);
  for (const note of mock.notes) console.log(printable(note));
  if (mock.sampleUrl !== undefined) console.log(printable(`Try: curl -N '${mock.sampleUrl.replaceAll("'", "%27")}'`));
}

function printRequest({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
  const line = `${status} ${method} ${url} ${milliseconds.toFixed(0)} ms${reason === undefined ? "" : `  ${reason}`}`;
  console.log(printable(line));
}

function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
