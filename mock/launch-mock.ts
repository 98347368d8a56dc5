import { type AddressInfo, isIPv6 } from "node:net";
import type { DialectName } from "../runtime/contract/contract.js";
import { InputError } from "../runtime/input/input-error.js";
import type { RequestLogEntry } from "../runtime/server/server-options.js";
import { Accounts } from "./auth/accounts.js";
import { Control } from "./control/control.js";
import { withoutSecrets } from "./control/recent.js";
import type { Backend, Dialect, DialectOptions } from "./dialects/dialect.js";
import { createHttpServer } from "./http-server.js";
import { LdapServer } from "./ldap/ldap-server.js";
import { listenOn } from "./listen-on.js";
import { isLoopback } from "./loopback.js";
import { defaultAdminPassword, type MockOptions } from "./mock-options.js";
import { openBackend } from "./open-backend.js";
import { readCertificate } from "./read-certificate.js";
import type { RecordStore } from "./resources/record-store.js";

/** Each is loaded only when it is used, to keep start-up short. */
const dialects: Record<DialectName, () => Promise<(backend: Backend, options: DialectOptions) => Dialect>> = {
  subman: async () => (await import("./dialects/subman/subman-dialect.js")).submanDialect,
  semp: async () => (await import("./dialects/semp/semp-dialect.js")).sempDialect,
  ditto: async () => (await import("./dialects/ditto/ditto-dialect.js")).dittoDialect,
  rest: async () => (await import("./dialects/rest/rest-dialect.js")).restDialect,
};

export interface LaunchOptions extends MockOptions {
  /** Tried when no `ldapPort` is given. Many who run two mocks do not care about LDAP, so it may be taken. */
  preferredLdapPort?: number;
}

/** A running mock, with the parts that the command line and our tests reach but the public API does not. */
export interface LaunchedMock {
  url: string;
  ldapUrl: string;
  controlUrl: string;
  sampleUrl: string | undefined;
  notes: string[];
  store: RecordStore;
  control: Control;
  stop(): Promise<void>;
}

export async function launchMock(options: LaunchOptions): Promise<LaunchedMock> {
  const { contract, host = "127.0.0.1", adminPassword = defaultAdminPassword, onError } = options;
  const isExposed = !isLoopback(host);
  if (isExposed && !options.adminPassword)
    throw new InputError(
      `Others could reach a mock on ${host}, so it needs --admin-password, to guard its control routes and LDAP writes.`,
    );
  if (options.auth && contract.dialect === "rest" && contract.operations.every(({ security }) => security.length === 0))
    options.onWarning?.("warning: no operation has a security requirement, so --auth enforces nothing.");
  const createDialect = await dialects[contract.dialect]();
  const certificate = readCertificate(options);
  const backend = await openBackend(options);

  const accounts = new Accounts(options);
  const control = new Control(() => ({ backend, dialect }), accounts, options.maxStreams);
  const onRequest = (entry: RequestLogEntry): void => {
    control.logRequest(entry);
    options.onRequest?.({ ...entry, url: withoutSecrets(entry.url) });
  };
  const dialect: Dialect = createDialect(backend, {
    ...options,
    accounts: options.auth ? accounts : undefined,
    onAction: (call) => control.actionLog.add(call),
  });
  const https = certificate && { cert: certificate.cert, key: certificate.key };
  const urls = { url: "", ldapUrl: "" };
  const service = { ...backend, adminPassword, offersTls: certificate !== undefined, streams: control.openStreams };
  const ldap = new LdapServer({ service, tls: certificate?.context, onRequest, onError: onError ?? console.error });
  let app: ReturnType<typeof createHttpServer> | undefined;
  const stop = async (): Promise<void> => {
    backend.close();
    await Promise.all([app?.close(), ldap.close()]);
  };

  try {
    const password = isExposed ? adminPassword : undefined;
    const http = (app = createHttpServer(dialect, control, {
      ...options,
      onRequest,
      https,
      password,
      urls: () => urls,
    }));
    // LDAP comes first, so that a healthy HTTP port means that everything listens.
    const ldapPorts = options.ldapPort === undefined ? [options.preferredLdapPort ?? 0, 0] : [options.ldapPort];
    urls.ldapUrl = `ldap://${reachableHost(host)}:${await listenOn(host, ldapPorts, (port) => ldap.listen(host, port))}`;
    await listenOn(host, [options.port ?? 0], (port) => http.listen({ host, port }));
    const origin = `${https ? "https" : "http"}://${reachableHost(host)}:${(http.server.address() as AddressInfo).port}`;
    urls.url = origin + contract.basePath;
    const { samplePath, notes = [] } = dialect;
    const sampleUrl = samplePath && urls.url + samplePath;
    return { ...urls, controlUrl: `${origin}/_livespec`, sampleUrl, notes, store: backend.store, control, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}
