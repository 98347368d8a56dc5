import { basename } from "node:path";
import { directorySchemaOf, schemaDefinitions } from "../../common/contract/directory-schema.js";
import { DataFile } from "../../common/input/data-file.js";
import { fixturesLimits } from "../../common/input/input-limits.js";
import { isLdif } from "../../common/input/is-ldif.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Config } from "../model/model.js";
import { brokerTypesOf } from "./broker-types.js";
import { clientView } from "./client-view.js";
import { contractView } from "./contract-view.js";
import { withErrorTemplates } from "./error-templates.js";
import { printData } from "./print-data.js";
import { renderTemplate } from "./render-template.js";
import { stamp } from "./stamp.js";
import { withOwnRuntime } from "./standalone/copy-runtime.js";

/** Text by path, relative to an output folder. */
export type FileSet = Map<string, string>;

const fileNames = [
  "types.ts",
  "events.ts",
  "messages.ts",
  "handlers.ts",
  "server.ts",
  "fastify.ts",
  "client.ts",
  "mock.ts",
  "contract.ts",
  "index.ts",
  "directory.schema",
];

/** `types` is the text of `types.ts`. */
export function renderFiles(
  contract: Contract,
  types: string,
  { users, populate, live, ldapSuffix, standalone }: Config,
  fixtures: { file: string; text: string } | undefined,
): FileSet {
  const view = {
    ...contractView(contract),
    ...schemaDefinitions(directorySchemaOf(contract)),
    fixtures: fixtures && { name: basename(fixtures.file), text: checkedText(fixtures.file, fixtures.text) },
    populate,
    live,
    standalone,
    ldapSuffix: ldapSuffix && JSON.stringify(ldapSuffix),
    users: users && printData(users),
    model: printData(withErrorTemplates(contract)),
    client: clientView(contract),
    types,
    brokerTypes: brokerTypesOf(contract),
  };
  const names = [
    // The mock is livespec itself.
    ...fileNames.filter((name) => !standalone || name !== "mock.ts"),
    ...(view.brokerTypes ? ["brokers.ts"] : []),
    ...(view.webhooks.length > 0 ? ["webhooks.ts"] : []),
  ];
  const files = new Map(names.map((name) => [name, `${renderTemplate(name, view).trimEnd()}\n`]));
  return new Map([...(standalone ? withOwnRuntime(files) : files)].map(([name, text]) => [name, stamp(name, text)]));
}

/** Only the syntax: the mock checks the records, and reads LDIF. */
function checkedText(file: string, text: string): string {
  return isLdif(file, text) ? text : new DataFile(file, text, fixturesLimits).text;
}
