import { once } from "node:events";
import type { Command } from "commander";
import { InputError } from "../common/input/input-error.js";
import {
  contractCommand,
  type ContractFlags,
  duration,
  printError,
  printWarnings,
  stopSignal,
  wholeNumber,
} from "./options.js";
import { printable, printLine, printRequest } from "./request-log.js";

interface ProxyFlags extends ContractFlags {
  url?: string;
  port?: number;
  host?: string;
  errors?: boolean;
  record?: string;
  timeout?: number;
  cors?: boolean;
  quiet?: boolean;
}

export function addProxyCommand(program: Command): void {
  contractCommand(program, "proxy", "Pass traffic on to a server, and check it against the contract.", [
    "livespec proxy api.yaml --url http://localhost:8080",
    "livespec proxy api.yaml http://localhost:8080 --errors",
    "livespec proxy api.yaml --url https://staging.example.org/v1 --record fixtures.yaml",
  ])
    .argument("[upstream]", "the same as --url")
    .option("--url <url>", "the server to pass the traffic to")
    .option("-p, --port <n>", "the port; 0 picks a free one (default: 4010)", wholeNumber(65535))
    .option("--host <address>", "the address to bind (default: 127.0.0.1)")
    .option("--errors", "refuse a request or a response that breaks the contract")
    .option("--record <file>", "on exit, write the records that were seen as fixtures for the mock")
    .option("--timeout <time>", "how long the server may be silent before a 504 (default: 60s)", duration)
    .option("--cors", "let the pages of every origin use the proxy")
    .option("--quiet", "print the violations, but no line for each request")
    .action(runProxy);
}

async function runProxy(first: string | undefined, upstream: string | undefined, flags: ProxyFlags): Promise<void> {
  if (upstream !== undefined && flags.url !== undefined)
    throw new InputError("The upstream is given twice. Keep either --url or the second argument.");
  // Where flags name the documents, a lone argument is the upstream.
  const isUpstreamFirst = (upstream ?? flags.url) === undefined && (flags.openapi ?? flags.asyncapi) !== undefined;
  const [name, url] = isUpstreamFirst ? [undefined, first] : [first, upstream ?? flags.url];
  if (url === undefined) throw new InputError("The proxy needs an upstream, such as --url http://localhost:8080.");
  const [{ loadWithPlaces }, { startProxy }, { Recorder }, { RecordFile }] = await Promise.all([
    import("../generator/load/load-with-places.js"),
    import("../proxy/start-proxy.js"),
    import("../proxy/record/recorder.js"),
    import("../proxy/record/record-file.js"),
  ]);
  const { contract, placeOf, files, warnings } = await loadWithPlaces({ contract: name, ...flags });
  printWarnings(warnings);
  const file = flags.record === undefined ? undefined : new RecordFile(flags.record, files);
  const recorder = file && new Recorder(contract);
  const proxy = await startProxy({
    ...{ ...flags, contract, placeOf, url, recorder },
    port: flags.port ?? 4010,
    onRequest: flags.quiet ? () => undefined : printRequest,
    onViolation: (line) => printLine(`  ${printable(line)}`),
    onError: printError,
  });
  const stopped = once(stopSignal(["SIGINT", "SIGTERM", "SIGHUP"]), "abort");
  console.log(printable(`${contract.title} proxy listening on ${proxy.url}, for ${url}`));
  await stopped;
  for (const line of ["", ...(await proxy.stop())]) printLine(printable(line));
  if (recorder) for (const line of await file.write(recorder)) printLine(printable(line));
}
