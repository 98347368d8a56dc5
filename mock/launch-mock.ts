import { type AddressInfo, isIPv6 } from "node:net";
import type { DialectName } from "../runtime/contract/contract.js";
import { dialectServer } from "../runtime/server/contract-server.js";
import { Accounts } from "./auth/accounts.js";
import type { Backend, Dialect, DialectOptions } from "./dialects/dialect.js";
import { LdapServer } from "./ldap/ldap-server.js";
import { listenOn } from "./listen-on.js";
import { type ActionCall, defaultAdminPassword, type Mock, type MockOptions } from "./mock-options.js";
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
export interface LaunchedMock extends Mock {
  sampleUrl: string | undefined;
  notes: string[];
  store: RecordStore;
}

export async function launchMock(options: LaunchOptions): Promise<LaunchedMock> {
  const {
    contract,
    host = "127.0.0.1",
    adminPassword = defaultAdminPassword,
    keepAliveMs,
    onRequest,
    onError,
  } = options;
  const createDialect = await dialects[contract.dialect]();
  const certificate = readCertificate(options);
  const backend = await openBackend(options);

  const { users = [{ name: "admin", password: options.adminPassword ?? "admin", access: { global: "admin" } }] } =
    options;
  const actions: ActionCall[] = [];
  const {
    handlers,
    install,
    samplePath,
    notes = [],
    ...hooks
  } = createDialect(backend, {
    ...options,
    accounts: options.auth ? new Accounts(users) : undefined,
    onAction: (call) => actions.splice(0, actions.push(call) - 1000),
  });
  const https = certificate && { cert: certificate.cert, key: certificate.key };
  const app = dialectServer(contract, handlers, { ...hooks, keepAliveMs, onRequest, onError, https });
  install?.(app);
  app.get("/_livespec/actions", () => actions);
  for (const base of new Set(["", contract.basePath])) app.get(`${base}/_livespec/health`, () => ({ status: "ok" }));
  const service = { ...backend, adminPassword, offersTls: certificate !== undefined };
  const ldap = new LdapServer({ service, tls: certificate?.context, onRequest, onError: onError ?? console.error });
  const stop = async (): Promise<void> => {
    backend.close();
    await Promise.all([app.close(), ldap.close()]);
  };

  try {
    // LDAP comes first, so that a healthy HTTP port means that everything listens.
    const ldapPorts = options.ldapPort === undefined ? [options.preferredLdapPort ?? 0, 0] : [options.ldapPort];
    const ldapPort = await listenOn(host, ldapPorts, (port) => ldap.listen(host, port));
    await listenOn(host, [options.port ?? 0], (port) => app.listen({ host, port }));
    const { port } = app.server.address() as AddressInfo;
    const url = `${https ? "https" : "http"}://${reachableHost(host)}:${port}${contract.basePath}`;
    return {
      url,
      ldapUrl: `ldap://${reachableHost(host)}:${ldapPort}`,
      sampleUrl: samplePath && url + samplePath,
      notes,
      store: backend.store,
      actions: () => structuredClone(actions),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}
