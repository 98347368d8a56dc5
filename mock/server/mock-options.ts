import type { User } from "../../common/input/user.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { ServerOptions } from "../../runtime/http/server-options.js";
import type { MockControl } from "../control/control-types.js";
import type { AnyRecordTypes, MockHandlers } from "../handlers/handler-types.js";
import type { Fixtures } from "../state/fixtures/open-fixtures.js";
import type { EmitRequest } from "../world/events/event-hub.js";

export interface MockOptions extends Pick<ServerOptions, "keepAliveMs" | "onRequest" | "onError"> {
  contract: Contract;
  /** 0, the default, picks a free one. */
  port?: number;
  /** 0, the default, picks a free one. */
  ldapPort?: number;
  /** The top of the directory. With no contract the LDIF tells it, and otherwise it is `dc=example,dc=org`. */
  ldapSuffix?: string;
  /** 127.0.0.1 by default. One that others can reach needs `adminPassword`. */
  host?: string;
  /** The records to start with. */
  fixtures?: Fixtures;
  /** Starts with no records, whatever `fixtures` and `populate` say. */
  empty?: boolean;
  /** Starts each collection that has no fixtures with this many made-up records. At most 10,000. */
  populate?: number;
  /** How many changes a cookie may lag behind before it expires. 100,000 by default. */
  logLength?: number;
  /** How many SSE streams and syncrepl searches may be open together. 10,000 by default. */
  maxStreams?: number;
  /** A team's own logic: functions by operation name, or the path of a TypeScript or JavaScript file that exports them. */
  handlers?: string | MockHandlers;
  /** How many sandboxes there may be together. 1,000 by default. */
  maxSandboxes?: number;
  /** After how many seconds without a request or an open stream a sandbox ends. 600 by default. */
  sandboxIdle?: number;
  /** Chooses the made-up data. 1 by default. */
  seed?: number;
  /** Answers each request with random data and remembers no write, unless it has `Prefer: dynamic=false`. */
  dynamic?: boolean;
  /** Makes bound SSE streams carry changes in place of samples, and silences all samples. */
  live?: boolean;
  /** Serves MQTT 3.1.1 on this port. 0 picks a free one. */
  mqttPort?: number;
  /** The URLs of real brokers to publish and consume on: `mqtt://`, `amqp://` or `kafka://`. */
  brokers?: string[];
  /** Where the contract's webhooks go. */
  webhookUrl?: string;
  /** Signs webhooks and callbacks as Standard Webhooks has it. */
  webhookSecret?: string;
  /** Hosts that a callback's URL may name, besides this machine. */
  callbackHosts?: string[];
  /** The password of `cn=admin` under the suffix. `secret` by default. */
  adminPassword?: string;
  /** Refuses requests without valid credentials. */
  auth?: boolean;
  /** Who `auth` lets in. By default that is `admin`, whose password is `adminPassword`, or else `admin`. */
  users?: User[];
  /** Origins whose pages may use the mock, besides those on this machine. `*` allows all. */
  corsOrigins?: string[];
  /** The URL of an OpenLDAP server that holds the state. */
  upstream?: string;
  /** The paths of a PEM certificate and its key, for HTTPS, LDAPS and StartTLS. */
  tlsCert?: string;
  tlsKey?: string;
  /** Gets what is worth knowing but stops nothing, such as a lost upstream. */
  onWarning?: (message: string) => void;
}

/** A directory alone, from an LDIF file or empty under a suffix. */
export type DirectoryMockOptions = Omit<MockOptions, "contract"> & { contract?: undefined } & (
    { fixtures: Fixtures } | { ldapSuffix: string }
  );

export interface Sandbox<
  Name extends string = string,
  Records = Fixtures,
  Event = EmitRequest,
  Handlers = MockHandlers,
  Types = AnyRecordTypes,
> extends MockControl<Name, Records, Event, Handlers, Types> {
  /** Also its name in `X-Livespec-Sandbox`. */
  id: string;
  /** Where the contract's paths start. */
  url: string;
  controlUrl: string;
  /** Ends it and its streams. */
  stop(): Promise<void>;
}

export interface Mock<
  Name extends string = string,
  Records = Fixtures,
  Event = EmitRequest,
  Handlers = MockHandlers,
  Types = AnyRecordTypes,
> extends MockControl<Name, Records, Event, Handlers, Types> {
  /** Makes a base URL with its own records, streams, faults, overrides and request log. It starts from the fixtures. */
  sandbox(): Sandbox<Name, Records, Event, Handlers, Types>;
  /** Where the contract's paths start, with no slash at the end: `http://127.0.0.1:49152`. */
  url: string;
  /** Such as `ldap://127.0.0.1:49153`. With a certificate, the same port takes `ldaps://`. */
  ldapUrl: string;
  /** The top of the directory, such as `dc=example,dc=org`. */
  ldapSuffix: string;
  /** Such as `mqtt://127.0.0.1:49154`, when `mqttPort` is given. */
  mqttUrl?: string;
  /** Where the control routes start, and the console is. */
  controlUrl: string;
  /** Ends open streams and frees the ports. */
  stop(): Promise<void>;
}
