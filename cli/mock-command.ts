import { type Command, Option } from "commander";
import { maxPopulate } from "../common/input/input-limits.js";
import { localPort } from "../common/contract/local-port.js";
import { noContract } from "../common/contract/no-contract.js";
import type { LoadedContract } from "../generator/load/load-contract.js";
import type { LaunchedMock } from "../mock/server/launch-mock.js";
import { limitHeapGrowthFor } from "./limit-heap-growth.js";
import {
  collect,
  contractCommand,
  type ContractFlags,
  printError,
  printWarnings,
  stopSignal,
  wholeNumber,
} from "./options.js";
import { printable, printRequest } from "./request-log.js";

interface MockFlags extends ContractFlags {
  port?: number;
  ldapPort?: number;
  ldapSuffix?: string;
  host?: string;
  fixtures?: string;
  populate?: number;
  empty?: boolean;
  logLength?: number;
  maxStreams?: number;
  handlers?: string;
  maxSandboxes?: number;
  sandboxIdle?: number;
  auth?: boolean;
  corsOrigin?: string[];
  adminPassword?: string;
  upstream?: string;
  tlsCert?: string;
  tlsKey?: string;
  seed?: number;
  dynamic?: boolean;
  live?: boolean;
  mqttPort?: number;
  broker?: string[];
  webhookUrl?: string;
  webhookSecret?: string;
  callbackHost?: string[];
  quiet?: boolean;
  watch?: boolean;
}

interface Started extends Pick<LoadedContract, "dialectReason"> {
  mock: LaunchedMock;
}

export function addMockCommand(program: Command): void {
  contractCommand(program, "mock", "Serve a mock that remembers writes and streams them.", [
    "livespec mock api.yaml",
    "livespec mock api.yaml --populate 20 --watch",
    "livespec mock api.yaml --auth --cors-origin https://app.example.org",
    "livespec mock --openapi orders.yaml --asyncapi order-events.yaml --live",
    "livespec mock api.yaml --handlers mock.ts --watch",
    "livespec mock people.ldif",
    "livespec mock subman",
    "livespec mock subman --port 0 --fixtures test/isp.yaml --quiet",
  ])
    .option(
      "-p, --port <n>",
      "the HTTP port; 0 picks a free one (default: the contract's, else 4010)",
      wholeNumber(65535),
    )
    .option("--ldap-port <n>", "the LDAP port; 0 picks a free one (default: 1389, if it is free)", wholeNumber(65535))
    .option("--ldap-suffix <dn>", "the top of the directory (default: that of an LDIF file, else dc=example,dc=org)")
    .option("--host <address>", "the address to bind (default: 127.0.0.1); beyond loopback it needs --admin-password")
    .option("--fixtures <file>", "the records to start with")
    .option(
      "--populate <n>",
      "start each collection that has no fixtures with this many made-up records",
      wholeNumber(maxPopulate),
    )
    .addOption(new Option("--empty", "start with no records").conflicts(["fixtures", "populate"]))
    .option("--handlers <file>", "your own logic for some operations, in TypeScript or JavaScript")
    .option("--watch", "reload whenever a file of the contract changes, keeping the data")
    .option("--log-length <n>", "how many changes a stream can miss and resume (default: 100000)", wholeNumber())
    .option("--max-streams <n>", "how many streams may be open, of all protocols (default: 10000)", wholeNumber())
    .option("--max-sandboxes <n>", "how many sandboxes there may be (default: 1000)", wholeNumber())
    .option("--sandbox-idle <seconds>", "how long an unused sandbox stays (default: 600)", wholeNumber())
    .option("--auth", "refuse requests without valid credentials")
    .option(
      "--cors-origin <origin>",
      "let pages of an origin, or of all (*), use the mock, besides local ones (repeatable)",
      collect,
    )
    .option(
      "--admin-password <password>",
      "for LDAP writes (default: secret), and beyond loopback for the control routes too",
    )
    .option("--upstream <url>", "keep the state in an OpenLDAP server, such as ldap://127.0.0.1:3890")
    .option("--tls-cert <file>", "a PEM certificate, for HTTPS, LDAPS and StartTLS")
    .option("--tls-key <file>", "its key")
    .option("--live", "make SSE streams carry the writes that they are bound to, and send no samples")
    .option("--mqtt-port <n>", "serve MQTT 3.1.1; 0 picks a free port", wholeNumber(65535))
    .option("--broker <url>", "publish and consume on a real mqtt://, amqp:// or kafka:// broker (repeatable)", collect)
    .option("--webhook-url <url>", "where to POST the contract's webhooks")
    .option("--webhook-secret <secret>", "sign webhooks and callbacks as Standard Webhooks has it")
    .option("--callback-host <host>", "let a callback's URL name this host, besides this machine (repeatable)", collect)
    .option("-d, --dynamic", "answer with random data, and remember no write")
    .option("--seed <n>", "choose the made-up data (default: 1)", wholeNumber())
    .option("--quiet", "print the address, but no line for each request")
    .action(runMock);
}

async function runMock(name: string | undefined, flags: MockFlags): Promise<void> {
  if (flags.watch) return keepReloading(name, flags);
  const started = await start(name, flags);
  stopSignal().addEventListener("abort", () => void started.mock.stop());
  announce(started, flags);
}

async function keepReloading(name: string | undefined, flags: MockFlags): Promise<void> {
  const signal = stopSignal();
  const { watchInputs } = await import("./watch-inputs.js");
  let mock: LaunchedMock | undefined;
  await watchInputs(async () => {
    if (mock) return reload(mock, name, flags);
    const started = await start(name, flags);
    announce(started, flags);
    ({ mock } = started);
  }, signal);
  await mock?.stop();
}

async function load(name: string | undefined, flags: MockFlags): Promise<Omit<LoadedContract, "warnings">> {
  const { loadContract } = await import("../generator/load/load-contract.js");
  const { warnings, ...loaded } = await loadContract({ contract: name, ...flags });
  printWarnings(warnings);
  return {
    ...loaded,

    populate: flags.populate ?? loaded.populate,
    live: flags.live ?? loaded.live,
  };
}

async function start(name: string | undefined, flags: MockFlags): Promise<Started> {
  const [loaded, { launchMock }] = await Promise.all([load(name, flags), import("../mock/server/launch-mock.js")]);
  limitHeapGrowthFor(loaded.fixtures);
  const mock = await launchMock({
    ...flags,
    ...loaded,
    corsOrigins: flags.corsOrigin,
    brokers: flags.broker,
    callbackHosts: flags.callbackHost,
    port: flags.port ?? localPort(loaded.contract),
    preferredLdapPort: 1389,
    onWarning: (message) => console.error(printable(message)),
    onRequest: flags.quiet ? undefined : printRequest,
  });
  // A handler's timer, or a promise that it did not await, must not end the mock.
  if (loaded.handlers !== undefined) process.on("uncaughtException", (error) => console.error(error));
  return { mock, dialectReason: loaded.dialectReason };
}

function announce({ mock, dialectReason = "" }: Started, flags: MockFlags): void {
  console.log(`${mock.control.contract.title} mock listening on ${mock.url}\nLDAP on ${mock.ldapUrl}`);
  if (mock.mqttUrl !== undefined) console.log(`MQTT on ${mock.mqttUrl}`);
  if (flags.quiet) return;
  console.log(`Console on ${mock.controlUrl}/`);
  if (mock.control.contract === noContract) return describeDirectory(mock);
  console.log(printable(`Dialect: ${mock.control.contract.dialect}, because ${dialectReason}. See livespec explain.`));
  for (const note of mock.notes) console.log(printable(note));
  if (mock.sampleUrl !== undefined) console.log(printable(`Try: curl -N '${mock.sampleUrl.replaceAll("'", "%27")}'`));
}

function describeDirectory({ store: { directory }, ldapUrl }: LaunchedMock): void {
  const { suffix, adminDn } = directory;
  console.log(printable(`Suffix: ${suffix.dn}. To write, bind as ${adminDn}.`));
  console.log(printable(`Try: ldapsearch -x -H ${ldapUrl} -b '${suffix.dn.replaceAll("'", "\\27")}' -E sync=rp`));
}

async function reload(mock: LaunchedMock, name: string | undefined, flags: MockFlags): Promise<void> {
  try {
    await mock.reload(await load(name, flags));
    console.log(
      mock.control.contract === noContract
        ? `Wrote the file's changes to ${mock.ldapUrl}`
        : `Reloaded, with the data kept, on ${mock.url}`,
    );
  } catch (error) {
    printError(error);
    console.error(`The last good ${mock.control.contract === noContract ? "file" : "contract"} goes on serving.`);
  }
}
