import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { displayPath, InputError } from "../../common/input/input-error.js";
import { inputExists } from "../../common/input/input-files.js";
import { isLdif } from "../../common/input/is-ldif.js";
import { maxPopulate } from "../../common/input/input-limits.js";
import { packageRoot } from "../../common/input/package-root.js";
import { readText } from "../../common/input/read-text.js";
import type { DialectName } from "../../runtime/contract/contract.js";
import { dialectNames } from "../dialects/registry.js";
import type { Cursor } from "../documents/cursor.js";
import { DocumentSet } from "../documents/document-set.js";
import { isUrl } from "../documents/fetch-documents.js";
import type { Config } from "../model/model.js";
import { kindOf } from "./document-kind.js";
import { readUsers } from "./read-users.js";

/** Which contract to work on. Each option replaces the key of the same name in `livespec.yaml`. */
export interface ContractOptions {
  /** A bundled name, a folder holding `livespec.yaml`, or a document's path or URL. `./livespec.yaml` by default. */
  contract?: string;
  openapi?: string[];
  asyncapi?: string[];
  overlay?: string[];
  dialect?: string;
  fixtures?: string;
  ldapSuffix?: string;
  handlers?: string;
  out?: string;
  /** Lets a `$ref` to a URL be fetched. It has no key: a file cannot allow that for itself. */
  allowRemoteRefs?: boolean;
}

export const configName = "livespec.yaml";
export const configKeys = [
  "dialect",
  "openapi",
  "asyncapi",
  "overlay",
  "fixtures",
  "populate",
  "live",
  "ldapSuffix",
  "handlers",
  "users",
  "out",
  "standalone",
];
const specsFolder = join(packageRoot, "specs");
/** A dialect may come with a contract. `specs/` also holds the mock's own control API. */
export const bundled: string[] = dialectNames().filter((name) => existsSync(join(specsFolder, name)));

/** With `takesLdif`, fixtures alone will do, and the result may name no document. */
export function resolveConfig(options: ContractOptions & Pick<Config, "standalone">, takesLdif = false): Config {
  const stored = storedConfig(options);
  const files = (key: "openapi" | "asyncapi" | "overlay"): string[] =>
    options[key]?.length ? options[key].map((file) => (isUrl(file) ? file : resolve(file))) : (stored[key] ?? []);
  const config: Config = {
    openapi: files("openapi"),
    asyncapi: files("asyncapi"),
    overlay: files("overlay"),
    dialect: options.dialect === undefined ? stored.dialect : dialectNamed(options.dialect),
    fixtures: options.fixtures === undefined ? stored.fixtures : resolve(options.fixtures),
    handlers: options.handlers === undefined ? stored.handlers : resolve(options.handlers),
    populate: stored.populate,
    live: stored.live,
    ldapSuffix: options.ldapSuffix ?? stored.ldapSuffix,
    users: stored.users,
    out: resolve(options.out ?? stored.out ?? "generated"),
    standalone: options.standalone ?? stored.standalone,
    allowRemoteRefs: options.allowRemoteRefs,
  };
  if (config.openapi.length + config.asyncapi.length > 0) return config;
  if (takesLdif && config.fixtures !== undefined) return config;
  if (stored.isLdif)
    throw new InputError("this is LDIF, which only livespec mock takes. Name an OpenAPI or AsyncAPI document.", {
      file: stored.fixtures ?? "",
    });
  const cause = 'no document is named. Add an "openapi" or "asyncapi" key.';
  throw new InputError(cause, { file: stored.file ?? configName, line: 1 });
}

type StoredConfig = Partial<Config> & { file?: string; isLdif?: boolean };

function storedConfig({ contract, openapi = [], asyncapi = [] }: ContractOptions): StoredConfig {
  const choices = `a document, a folder with a ${configName}, or a bundled contract (${bundled.join(", ")})`;
  if (contract === undefined) {
    if (inputExists(configName)) return readFile(resolve(configName));
    if (openapi.length + asyncapi.length > 0) return {};
    throw new InputError(`There is no ${configName} here. Name ${choices}.`);
  }
  // A bundled contract's own `out` lies inside this package, which is no place for a user's code.
  if (bundled.includes(contract))
    return { ...readFile(join(specsFolder, contract, configName)), out: join("generated", contract) };
  // Its kind shows once it is fetched.
  if (isUrl(contract)) return { openapi: [contract] };
  if (!inputExists(contract))
    throw new InputError(`${contract} does not exist. Name ${choices}.${didYouMean(contract, bundled)}`);
  if (/\.ldif$/i.test(contract)) return { fixtures: resolve(contract), isLdif: true };
  return readFile(statSync(contract).isDirectory() ? resolve(contract, configName) : resolve(contract));
}

function readFile(file: string): StoredConfig {
  const text = readText(file);
  if (isLdif(file, text)) return { fixtures: file, isLdif: true };
  const kind = kindOf(file, text);
  if (kind) return { [kind]: [file] };

  const root = new DocumentSet(new Map([[file, text]])).openRoot(file);
  if (root.get("paths").exists || root.get("info").exists) {
    root.fail('a document must give its version, such as "openapi: 3.1.0" or "asyncapi: 3.0.0".');
  }

  root.allowKeys(configKeys);
  const pathAt = (cursor: Cursor): string => resolve(dirname(file), cursor.text());
  const existingFile = (cursor: Cursor): string =>
    inputExists(pathAt(cursor)) ? pathAt(cursor) : cursor.fail(`${displayPath(pathAt(cursor))} does not exist.`);
  const optional = <T>(key: string, read: (cursor: Cursor) => T): T | undefined =>
    root.get(key).exists ? read(root.get(key)) : undefined;
  const fileList = (cursor: Cursor): string[] =>
    (Array.isArray(cursor.value) ? cursor.items() : [cursor]).map((each) =>
      isUrl(each.text()) ? each.text() : existingFile(each),
    );
  return {
    file,
    dialect: optional("dialect", (cursor) => cursor.oneOf(dialectNames())),
    openapi: optional("openapi", fileList),
    asyncapi: optional("asyncapi", fileList),
    overlay: optional("overlay", fileList),
    fixtures: optional("fixtures", existingFile),
    handlers: optional("handlers", existingFile),
    populate: optional("populate", (cursor) =>
      Number.isInteger(cursor.value) && Number(cursor.value) >= 0 && Number(cursor.value) <= maxPopulate
        ? Number(cursor.value)
        : cursor.fail(`"populate" must be a whole number from 0 to ${maxPopulate}.`),
    ),
    live: optional("live", (cursor) => cursor.flag()),
    ldapSuffix: optional("ldapSuffix", (cursor) => cursor.text()),
    users: optional("users", readUsers),
    out: optional("out", pathAt),
    standalone: optional("standalone", (cursor) => cursor.flag()),
  };
}

function dialectNamed(name: string): DialectName {
  const dialect = dialectNames().find((each) => each === name);
  if (dialect) return dialect;
  throw new InputError(
    `There is no dialect "${name}". Use one of ${dialectNames().join(", ")}.${didYouMean(name, dialectNames())}`,
  );
}
