import { InputError } from "../../common/input/input-error.js";
import { compose } from "../../runtime/http/interceptor.js";
import type { Control } from "../control/control.js";
import { HttpListener } from "../edges/http/http-listener.js";
import { isLoopback } from "../edges/http/loopback.js";
import { LdapServer } from "../edges/ldap/ldap-server.js";
import type { LdapService } from "../edges/ldap/operations/operation.js";
import type { RecordStore } from "../state/resources/record-store.js";
import { sandboxPrefix } from "../state/resources/references.js";
import { defaultAdminPassword } from "../world/open-backend.js";
import { BrokerEdges } from "./broker-edges.js";
import { listenOn } from "./listen-on.js";
import { MockApp } from "./mock-app.js";
import type { MockOptions } from "./mock-options.js";
import { readCertificate } from "./read-certificate.js";
import { Sandboxes } from "./sandboxes.js";

export interface LaunchOptions extends MockOptions {
  /** Tried when no `ldapPort` is given. Many who run two mocks do not care about LDAP, so it may be taken. */
  preferredLdapPort?: number;
}

/** What a reload can change. */
export type Reloadable = Pick<
  MockOptions,
  "contract" | "fixtures" | "users" | "populate" | "live" | "ldapSuffix" | "handlers"
>;

/** A running mock, with the parts that the command line and our tests reach but the public API does not. */
export interface LaunchedMock {
  readonly url: string;
  ldapUrl: string;
  mqttUrl?: string;
  controlUrl: string;
  sampleUrl: string | undefined;
  notes: string[];
  readonly store: RecordStore;
  control: Control;
  sandboxes: Sandboxes;
  /** Serves another contract on the same ports, with the same records. When it throws, nothing has changed. */
  reload(changes: Reloadable): Promise<void>;
  stop(): Promise<void>;
}

export async function launchMock(options: LaunchOptions): Promise<LaunchedMock> {
  const { host = "127.0.0.1", adminPassword = defaultAdminPassword, onError = console.error } = options;
  const isExposed = !isLoopback(host);
  if (isExposed && !options.adminPassword)
    throw new InputError(
      `Others could reach a mock on ${host}, so it needs --admin-password, to guard its control routes and LDAP writes.`,
    );
  const certificate = readCertificate(options);
  const https = certificate && { cert: certificate.cert, key: certificate.key };
  let [origin, ldapUrl] = ["", ""];
  const sandboxes: Sandboxes = new Sandboxes((prefix) => app.fork(prefix), options);
  const password = isExposed ? adminPassword : undefined;
  const app = await MockApp.open(options, { password, sandboxes, addresses: () => ({ origin, ldapUrl }) });
  const { control, onRequest } = app;
  const serve = compose([sandboxes.route], app.serve);
  const hasSocketAt = (url: string): boolean => app.hasSocketAt(url.replace(sandboxPrefix, "").replace(/^(?!\/)/, "/"));
  const http = new HttpListener({ serve, hasSocketAt }, onError, https);

  const service: LdapService = {
    get model() {
      return control.backend.model;
    },
    get sync() {
      return control.backend.sync;
    },
    ...{ adminPassword, offersTls: certificate !== undefined, streams: control.world.streams },
  };
  const ldap = new LdapServer({ service, tls: certificate?.context, onRequest, onError });
  const { world, accounts } = control;
  const brokers = new BrokerEdges({ ...options, host, world, accounts, onRequest, onError });
  let mqttUrl: string | undefined;
  const stop = async (): Promise<void> => {
    for (const id of sandboxes.ids()) sandboxes.end(id);
    app.close();
    await Promise.all([http.close(), ldap.close(), brokers.close()]);
  };

  try {
    // HTTP comes last, so that a healthy HTTP port means that everything listens.
    const ldapPorts = options.ldapPort === undefined ? [options.preferredLdapPort ?? 0, 0] : [options.ldapPort];
    ldapUrl = `ldap://${reachableHost(host)}:${await listenOn(host, ldapPorts, (port) => ldap.listen(host, port))}`;
    const mqttPort = await brokers.open();
    if (mqttPort !== undefined) mqttUrl = `mqtt://${reachableHost(host)}:${mqttPort}`;
    const httpPort = await listenOn(host, [options.port ?? 0], (port) => http.listen(host, port));
    origin = `${https ? "https" : "http"}://${reachableHost(host)}:${httpPort}`;
  } catch (error) {
    await stop();
    throw error;
  }
  const { samplePath, notes } = control.dialect;
  const url = (): string => origin + control.contract.basePath;
  return {
    get url() {
      return url();
    },
    get store() {
      return control.backend.store;
    },
    ...{ ldapUrl, controlUrl: `${origin}/_livespec`, sampleUrl: samplePath && url() + samplePath },
    ...{ mqttUrl, notes: [...(notes?.() ?? []), ...brokers.notes] },
    ...{
      control,
      sandboxes,
      stop,
      reload: (changes) => app.reload({ ...options, ...changes }, () => sandboxes.apps()),
    },
  };
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return host.includes(":") ? `[${host}]` : host;
}
