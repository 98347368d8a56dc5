import { isIPv6 } from "node:net";
import { InputError } from "../../common/input/input-error.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import type { Control } from "../control/control.js";
import { HttpListener } from "../edges/http/http-listener.js";
import { isLoopback } from "../edges/http/loopback.js";
import { LdapServer } from "../edges/ldap/ldap-server.js";
import type { LdapService } from "../edges/ldap/operations/operation.js";
import type { RecordStore } from "../state/resources/record-store.js";
import { defaultAdminPassword } from "../world/open-backend.js";
import { withoutSecrets } from "../world/request-log.js";
import { BrokerEdges } from "./broker-edges.js";
import { listenOn } from "./listen-on.js";
import { MockApp } from "./mock-app.js";
import type { MockOptions } from "./mock-options.js";
import { readCertificate } from "./read-certificate.js";

export interface LaunchOptions extends MockOptions {
  /** Tried when no `ldapPort` is given. Many who run two mocks do not care about LDAP, so it may be taken. */
  preferredLdapPort?: number;
}

/** What a reload can change. */
export type Reloadable = Pick<MockOptions, "contract" | "fixtures" | "users" | "populate" | "live" | "ldapSuffix">;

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
  const onRequest = (entry: RequestLogEntry): void => {
    control.world.requests.add(entry);
    const url = withoutSecrets(entry.url);
    options.onRequest?.(url === entry.url ? entry : { ...entry, url });
  };
  let [origin, ldapUrl] = ["", ""];
  const urls = (): { url: string; ldapUrl: string } => ({ url: origin + control.contract.basePath, ldapUrl });
  const password = isExposed ? adminPassword : undefined;
  const app = await MockApp.open(options, { ...options, onRequest, password, urls });
  const { control } = app;
  const http = new HttpListener(app, onError, https);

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
  const { samplePath, notes = [] } = control.dialect;
  return {
    get url() {
      return urls().url;
    },
    get store() {
      return control.backend.store;
    },
    ...{ ldapUrl, controlUrl: `${origin}/_livespec`, sampleUrl: samplePath && urls().url + samplePath },
    ...{ mqttUrl, notes: [...notes, ...brokers.notes] },
    ...{ control, stop, reload: (changes) => app.reload({ ...options, ...changes }) },
  };
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}
