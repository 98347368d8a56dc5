import { basename } from "node:path";
import stringify from "json-stringify-pretty-compact";
import { directorySchemaOf, schemaDefinitions } from "../../common/contract/directory-schema.js";
import { DataFile } from "../../common/input/data-file.js";
import { fixturesLimits } from "../../common/input/input-limits.js";
import { isLdif } from "../../common/input/is-ldif.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Config } from "../model/model.js";
import { brokerTypesOf } from "./broker-types.js";
import { contractView } from "./contract-view.js";
import { renderTemplate } from "./render-template.js";
import { stamp } from "./stamp.js";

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
  { users, populate, live, ldapSuffix }: Pick<Config, "users" | "populate" | "live" | "ldapSuffix">,
  fixtures: { file: string; text: string } | undefined,
): FileSet {
  const view = {
    ...contractView(contract),
    ...schemaDefinitions(directorySchemaOf(contract)),
    fixtures: fixtures && { name: basename(fixtures.file), text: checkedText(fixtures.file, fixtures.text) },
    populate,
    live,
    ldapSuffix: ldapSuffix && JSON.stringify(ldapSuffix),
    users: users && stringify(users, { maxLength: 120 }),
    // In an object literal, a plain "__proto__" key would set the prototype.
    model: stringify(contract, { maxLength: 120 }).replace(/(?<=[{,]\s*)"__proto__":/g, '["__proto__"]:'),
    types,
    brokerTypes: brokerTypesOf(contract),
  };
  const names = [
    ...fileNames,
    ...(view.brokerTypes ? ["brokers.ts"] : []),
    ...(view.webhooks.length > 0 ? ["webhooks.ts"] : []),
  ];
  return new Map(names.map((name) => [name, stamp(name, `${renderTemplate(name, view).trimEnd()}\n`)]));
}

/** Only the syntax: the mock checks the records, and reads LDIF. */
function checkedText(file: string, text: string): string {
  return isLdif(file, text) ? text : new DataFile(file, text, fixturesLimits).text;
}
