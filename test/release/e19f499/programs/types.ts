// Only compiled. It spells out each exported type as it was released, and has tsc compare today's with it.
import type { FastifyInstance, FastifyPluginCallback, FastifyRequest } from "fastify";
import * as livespec from "livespec";
import * as client from "livespec/client";
import * as conformance from "livespec/conformance";
import * as mock from "livespec/mock";
import * as runtime from "livespec/runtime";

/** A union of names may grow. */
type Wide<T> = unknown extends T ? T : T extends string ? string : T extends Leaf ? T : { [K in keyof T]: Wide<T[K]> };
/** Without this, an optional member could vanish unseen. */
type Full<T> = unknown extends T ? T : T extends Leaf ? T : { [K in keyof T]-?: Full<T[K]> };
type Leaf =
  | ((...args: never) => unknown)
  | AbortSignal
  | Headers
  | FastifyRequest
  | Promise<unknown>
  | ReadonlyMap<string, unknown>;

declare function holds<Need>(claim: { have: NoInfer<Need>; need: Need }): void;
/** Programs read it. Only livespec makes one, so it may gain required members. */
declare function read<Today, Released>(): { have: [Today, Full<Today>]; need: [Wide<Released>, Wide<Full<Released>>] };
/** Programs make one too. */
declare function both<Today, Released>(): {
  have: [Today, Full<Today>, Released];
  need: [Wide<Released>, Wide<Full<Released>>, Today];
};
declare function fits<From, To>(): { have: From; need: To };
/** tsc compares a method's parameters loosely, and a function's strictly. */
declare function methods<Today, Released>(): {
  have: { [K in keyof Today]: Today[K] extends (...args: infer A) => infer R ? (...args: A) => R : Today[K] };
  need: Released;
};

// The Contract

type Schema = boolean | { $ref?: string; type?: string | string[]; required?: string[]; [keyword: string]: unknown };
type Content = Record<string, Schema>;
interface Parameter {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  required?: boolean;
  schema: Schema;
  style?: string;
  explode?: boolean;
  allowEmptyValue?: boolean;
  example?: unknown;
}
interface Operation {
  name: string;
  operationId: string;
  method: string;
  path: string;
  summary?: string;
  deprecated?: boolean;
  parameters: Parameter[];
  body?: { required: boolean; content: Content };
  responses: Record<
    string,
    { content: Content; headers?: Parameter[]; examples?: Record<string, Record<string, unknown>> }
  >;
  variant?: { header: string; schema: Schema };
  paging?: { maxSize?: number };
  security: Record<string, string[]>[];
}
interface Channel {
  name: string;
  address: string;
  protocol: string;
  summary?: string;
  messages: { event: string; schemaName: string; examples?: unknown[] }[];
  actions: { name: string; direction: "send" | "receive"; messages: number[] }[];
  stream?: { operation: string; itemOperation?: string; selector: Record<string, string>; isFinite?: boolean };
}
interface Collection {
  path: string;
  itemPath: string;
  segment: string;
  parent?: string;
  record: Schema;
  id: { field: string; parts: string[]; separator: string; syntax?: "ip" | "percent-encoded" | "encoded-parts" };
  references: Record<string, string[]>;
  foreignKeys: Record<string, string>;
  operations: Partial<Record<"list" | "create" | "read" | "replace" | "update" | "remove", string>>;
  searches: string[];
  envelopes: Record<string, { request?: string[]; response?: string[] }>;
  isStateless?: boolean;
  channel?: string;
  singleton?: string;
  builtIn?: string[];
  holdsParent?: boolean;
  uses?: Record<string, string>;
  accessScope?: string;
}
interface Contract {
  title: string;
  version: string;
  dialect: "subman" | "semp" | "ditto" | "rest";
  servers: string[];
  basePath: string;
  apis?: { config?: string; monitor?: string; action?: string };
  operations: Operation[];
  channels: Channel[];
  collections: Collection[];
  schemas: Readonly<Record<string, Schema>>;
  securitySchemes: Record<string, { type: string; scheme?: string; in?: string; name?: string }>;
}
holds(both<runtime.Operation, Operation>());
holds(both<runtime.Channel, Channel>());
holds(both<runtime.Collection, Collection>());
holds(both<runtime.Contract, Contract>());
holds(both<client.Contract, Contract>());
holds(both<livespec.Contract, Contract>());

// livespec

interface ContractOptions {
  contract?: string;
  openapi?: string[];
  asyncapi?: string[];
  overlay?: string[];
  dialect?: string;
  fixtures?: string;
  out?: string;
  allowRemoteRefs?: boolean;
}
type GenerateOptions = ContractOptions & { skeleton?: string; check?: boolean };
type Drift = { file: string; kind: "stale" | "hand-edited" | "missing" | "leftover" };
type User = { name: string; password?: string; token?: string; scopes?: string[]; access?: Record<string, string> };
type Position = { file: string; line?: number; column?: number };
holds(both<livespec.ContractOptions, ContractOptions>());
holds(both<livespec.GenerateOptions, GenerateOptions>());
holds(both<livespec.Drift, Drift>());
holds(
  both<
    livespec.GenerateResult,
    { out: string; drift: Drift[]; written: string[]; removed: string[]; warnings: string[] }
  >(),
);
holds(
  both<
    livespec.LoadedContract,
    { contract: Contract; fixtures: string | undefined; users: User[] | undefined; warnings: string[] }
  >(),
);
holds(read<livespec.InputError, Error & { position?: Position }>());
holds(fits<typeof livespec.InputError, new (cause: string, position?: Position) => Error>());
holds(fits<typeof livespec.generate, (options?: GenerateOptions) => Promise<livespec.GenerateResult>>());
holds(fits<typeof livespec.loadContract, (options?: ContractOptions) => Promise<livespec.LoadedContract>>());

// livespec/runtime

type Json<Body> = { content: { "application/json": Body } };
interface Op {
  parameters: {
    path: { id: number };
    query?: { q?: string; live?: 1 };
    header?: { "x-a"?: boolean };
    cookie?: { c?: string };
  };
  requestBody: Json<{ name: string }>;
  responses: { 200: Json<{ data?: number[] }>; 404: { content?: never } };
}
type Brief = runtime.Variant<"x-a", { words: number }>;
type Tick = runtime.StreamEvent<"tick", number>;
interface HandlerInput {
  path: { id: number };
  query: { q?: string; live?: 1 };
  headers: { "x-a"?: boolean };
  httpCookies: { c?: string };
  body: { name: string };
  request: FastifyRequest;
}
interface StreamInput extends HandlerInput {
  item: string | undefined;
  cookie: string | undefined;
  signal: AbortSignal;
  setHeader: (name: string, value: string) => void;
}
type WithHeaders<T> = T & { headers?: Record<string, string | number | boolean | string[]> };
type HandlerResult = WithHeaders<{ status: 200; body: { data?: number[] } } | { status: 404; body?: undefined }>;
type BriefResult = WithHeaders<{ status: 200; variant: "x-a"; body: { words: number } }>;
type RequestLogEntry = { method: string; url: string; status: number; milliseconds: number; reason?: string };
interface ServerOptions {
  basePath?: string;
  bodyLimit?: number;
  keepAliveMs?: number;
  onError?: (error: unknown) => void;
  onRequest?: (entry: runtime.RequestLogEntry) => void;
  https?: { cert: string; key: string };
}
holds(both<Brief, { header: "x-a"; body: { words: number } }>());
holds(both<client.Variant, { header: string; body: unknown }>());
holds(both<Tick, { event: "tick"; data: number; id?: string }>());
holds(both<client.StreamEvent, { event: string; data: unknown; id?: string }>());
// A program's own tests call its handlers, so it makes their input too.
holds(both<runtime.HandlerInput<Op>, HandlerInput>());
holds(both<runtime.StreamInput<Op>, StreamInput>());
holds(both<runtime.HandlerResult<Op>, HandlerResult>());
holds(fits<BriefResult, runtime.HandlerResult<Op, Brief>>());
holds(both<runtime.Handler<Op>, (input: HandlerInput) => HandlerResult | Promise<HandlerResult>>());
holds(fits<(input: HandlerInput) => BriefResult, runtime.Handler<Op, Brief>>());
holds(
  both<runtime.StreamHandler<Op, Tick>, (input: StreamInput) => AsyncIterable<Tick> | Promise<AsyncIterable<Tick>>>(),
);
holds(both<runtime.RequestLogEntry, RequestLogEntry>());
holds(both<runtime.ServerOptions, ServerOptions>());
holds(
  both<
    runtime.MessageValidator<number>,
    { is: (value: unknown) => value is number; parse: (value: unknown) => number }
  >(),
);
holds(read<runtime.HttpError, Error & { status: number; headers: Readonly<Record<string, string>> }>());
holds(fits<[runtime.FastifyInstance, runtime.FastifyPluginCallback], [FastifyInstance, FastifyPluginCallback]>());
holds(fits<[FastifyInstance, FastifyPluginCallback], [runtime.FastifyInstance, runtime.FastifyPluginCallback]>());
holds(
  fits<
    typeof runtime.HttpError,
    new (status: number, message: string, headers?: Readonly<Record<string, string>>) => Error
  >(),
);
holds(fits<typeof runtime.notImplemented, (handlerName: string) => runtime.HttpError>());
holds(
  fits<
    typeof runtime.contractServer,
    (contract: Contract, handlers: object, options?: ServerOptions) => FastifyInstance
  >(),
);
holds(
  fits<
    typeof runtime.contractPlugin,
    (contract: Contract, handlers: object, options?: ServerOptions) => FastifyPluginCallback
  >(),
);
holds(
  fits<
    typeof runtime.messageValidator<number>,
    (contract: Contract, name: string) => runtime.MessageValidator<number>
  >(),
);
export class OwnError extends runtime.HttpError {
  override readonly name = "OwnError";
}

// livespec/client

type HeaderValues = Record<string, string>;
interface RetryOptions {
  initialDelayMs?: number;
  maxDelayMs?: number;
  maxAttempts?: number;
  onRetry?: (retry: { error: unknown; delayMs: number }) => void;
}
interface ClientOptions {
  baseUrl: string;
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  credentials?: "omit" | "same-origin" | "include";
  retry?: RetryOptions;
  maxResponseBytes?: number;
}
interface CallInput {
  path: { id: number };
  query?: { q?: string };
  headers?: { "x-a"?: boolean; [name: string]: unknown };
  httpCookies?: { c?: string };
  body: { name: string };
  signal?: AbortSignal;
}
type SubscribeInput = CallInput & { item?: string | number; cookie?: string };
type Answer<Body> = { headers: Headers } & (
  { status: 200; ok: true; body: Body } | { status: 404; ok: false; body: undefined }
);
type Call = (input: CallInput) => Promise<Answer<{ data?: number[] }>>;
interface Subscription<Event> extends AsyncIterable<Event & { restarted?: true }> {
  readonly cookie: string | undefined;
  restart: () => void;
  close: () => void;
}
type Sync =
  | { event: "ready"; data: object }
  | {
      event: "entry";
      data:
        | { entryUUID: string; syncOp: "present" | "add" | "modify"; body: { n: number } }
        | { entryUUID: string; syncOp: "delete"; body: object };
    };
interface Mirror<Item> {
  records: ReadonlyMap<string, Item>;
  isReady: boolean;
  ready: Promise<void>;
  closed: Promise<void>;
  onChange: (listener: (change: client.MirrorChange<Item>) => void) => () => void;
  until: (condition: (records: ReadonlyMap<string, Item>) => boolean) => Promise<void>;
  close: () => void;
}
holds(both<client.RetryOptions, RetryOptions>());
holds(both<client.ClientOptions, ClientOptions>());
holds(both<client.CallInput<Op, "live">, CallInput>());
holds(both<client.SubscribeInput<Op, "live">, SubscribeInput>());
holds(both<client.CallResult<Op>, Answer<{ data?: number[] }>>());
holds(both<client.Call<Op, "live">, Call>());
holds(fits<client.PagedCall<Op>, Call>());
holds(
  methods<
    client.PagedCall<Op>,
    {
      pages: (input: CallInput) => AsyncGenerator<{ data?: number[] }>;
      all: (input: CallInput) => AsyncGenerator<number>;
    }
  >(),
);
holds(
  fits<
    client.VariantCall<Op, Brief, "live">,
    Call & ((input: CallInput & { headers: { "x-a": true } }) => Promise<Answer<{ words: number }>>)
  >(),
);
holds(both<client.Subscribe<Op, Tick, "live">, (input: SubscribeInput) => Subscription<Tick>>());
holds(both<client.Subscription<Tick>, Subscription<Tick>>());
holds(both<client.Received<Tick>, Tick & { restarted?: true }>());
holds(both<client.RecordOf<Sync>, { n: number }>());
holds(
  both<client.MirrorChange<number>, { entryUUID: string; before: number | undefined; after: number | undefined }>(),
);
holds(both<client.MirrorOptions, { readyTimeoutMs?: number }>());
holds(methods<client.Mirror<number>, Mirror<number>>());
holds(read<client.ResponseError, Error & { status: number; body: unknown }>());
holds(fits<typeof client.ResponseError, new (problem: string, status: number, body: unknown) => Error>());
holds(fits<typeof client.contractClient, (contract: Contract, options: ClientOptions) => unknown>());
holds(
  fits<
    typeof client.createMirror<Sync>,
    (subscription: Subscription<Sync>, options?: { readyTimeoutMs?: number }) => Mirror<{ n: number }>
  >(),
);

// livespec/mock

type Fixtures = string | mock.FixturesText | Readonly<Record<string, readonly (object | string)[] | undefined>>;
type Fault<Name = string> = { on?: Name | "syncrepl" | `${Uppercase<string>} /${string}`; once?: boolean } & (
  | { kind: "delay"; ms: number }
  | { kind: "error"; status: number; message?: string }
  | { kind: "drop"; handled?: boolean }
  | { kind: "cut"; afterEvents?: number; stream?: number }
  | { kind: "cutRename" | "withholdReady" | "expireCookies"; stream?: number }
);
type Destination = { to?: string; id?: string | number };
type TokenOptions = { scopes?: string[]; subject?: string; expiresIn?: number };
interface MockOptions extends Pick<ServerOptions, "keepAliveMs" | "onRequest" | "onError"> {
  contract: Contract;
  port?: number;
  ldapPort?: number;
  host?: string;
  fixtures?: Fixtures;
  empty?: boolean;
  logLength?: number;
  maxStreams?: number;
  seed?: number;
  adminPassword?: string;
  auth?: boolean;
  users?: User[];
  corsOrigins?: string[];
  upstream?: string;
  tlsCert?: string;
  tlsKey?: string;
  onWarning?: (message: string) => void;
}
interface Mock<Name, Records> {
  url: string;
  ldapUrl: string;
  controlUrl: string;
  stop: () => Promise<void>;
  reset: () => Promise<void>;
  load: (fixtures: Records) => Promise<void>;
  add: (fixtures: Records) => Promise<void>;
  dump: () => mock.Dump;
  move: (path: string, destination: string | Destination) => Promise<string>;
  requests: () => mock.LoggedRequest[];
  actions: () => mock.ActionCall[];
  streams: () => mock.OpenStream[];
  cutStream: (id: number) => boolean;
  addFault: (fault: Fault<Name>) => mock.SetFault;
  faults: () => mock.SetFault[];
  clearFaults: (id?: number) => void;
  token: (options?: TokenOptions) => Promise<string>;
}
holds(both<mock.User, User>());
holds(both<mock.ActionCall, { action: string; object: string; arguments: Record<string, unknown> }>());
holds(both<mock.LoggedRequest, RequestLogEntry & { id: number; time: string }>());
holds(both<mock.OpenStream, { id: number; name: string; url: string; opened: string; events: number }>());
holds(both<mock.Destination, Destination>());
holds(both<mock.TokenOptions, TokenOptions>());
holds(both<mock.MockOptions, MockOptions>());
holds(both<mock.Fixtures, Fixtures>());
holds(both<mock.FixturesText, { name: string; text: string }>());
holds(fits<mock.Dump, Record<string, (object | string)[]> & mock.Fixtures>());
holds(fits<Fault<"getBed">, mock.Fault<"getBed">>());
holds(fits<Fault & { id: number }, mock.SetFault>());
holds(read<mock.SetFault, { id: number; kind: string; on?: string; once?: boolean }>());
holds(read<mock.Fault & { kind: "delay" }, { ms: number }>());
holds(read<mock.Fault & { kind: "error" }, { status: number; message?: string }>());
holds(read<mock.Fault & { kind: "drop" }, { handled?: boolean }>());
holds(read<mock.Fault & { kind: "cut" }, { afterEvents?: number; stream?: number }>());
holds(read<mock.Fault & { kind: "cutRename" | "withholdReady" | "expireCookies" }, { stream?: number }>());
holds(methods<mock.Mock, Mock<string, Fixtures>>());
holds(methods<mock.Mock<"getBed", { beds: number }>, Mock<"getBed", { beds: number }>>());
holds(fits<typeof mock.FixturesText, new (name: string, text: string) => mock.Fixtures>());
holds(fits<typeof mock.startMock, (options: MockOptions) => Promise<mock.Mock>>());

// livespec/conformance

type Outcome = "passed" | "failed" | "warned" | "skipped" | "could-not-run";
type Rule = { id: string; text: string; stated: boolean };
type Finding = { rule: Rule; expected: string; actual: string; trace: string[]; reproduction?: string[] };
type CheckResult = {
  name: string;
  target: string;
  outcome: Outcome;
  findings: Finding[];
  reason?: string;
  known?: true;
};
type Leftover = { path: string; reason: string };
interface Report {
  ok: boolean;
  counts: Record<Outcome, number>;
  results: CheckResult[];
  leftovers: Leftover[];
  stale: string[];
  seed: number;
  milliseconds: number;
}
interface VerifyOptions {
  contract: Contract;
  url: string;
  headers?: Record<string, string>;
  only?: string[];
  timeout?: number;
  strict?: boolean;
  readOnly?: boolean;
  ldap?: { url: string; suffix?: string; bindDn?: string; password?: string };
  limitedToken?: string;
  knownFailing?: string;
  seed?: number;
  signal?: AbortSignal;
  onResult?: (result: conformance.CheckResult, progress: { targets: number }) => void;
}
holds(both<conformance.Outcome, Outcome>());
holds(both<conformance.Rule, Rule>());
holds(both<conformance.Finding, Finding>());
holds(both<conformance.CheckResult, CheckResult>());
holds(both<conformance.Leftover, Leftover>());
holds(both<conformance.Report, Report>());
holds(both<conformance.VerifyOptions, VerifyOptions>());
holds(fits<typeof conformance.verify, (options: VerifyOptions) => Promise<conformance.Report>>());
holds(fits<[typeof conformance.formatReport, typeof conformance.formatJUnit], ((report: Report) => string)[]>());
