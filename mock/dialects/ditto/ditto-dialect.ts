import type { Operation } from "../../../runtime/contract/contract.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import { credentialsIn } from "../../../runtime/http/credentials.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type {
  AnyHandler,
  AnyOperation,
  AnyResult,
  AnyStreamHandler,
  HandlerInput,
} from "../../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { unauthenticated } from "../../edges/http/credentials.js";
import type { CollectionAddress } from "../../state/resources/address.js";
import type { Backend } from "../../world/open-backend.js";
import { type Dialect, type DialectOptions, withStatuses } from "../dialect.js";
import { Call } from "./call.js";
import { followChanges } from "./changes.js";
import { fixtureOf, nextRevision } from "./last-write.js";
import { metadataHeaders } from "./metadata.js";
import { readMany, readOne } from "./reads.js";
import { refuseOptions, refuseUnsupported } from "./request-options.js";
import { count, searchPage, searchStream } from "./search.js";
import type { Viewer } from "./thing.js";
import { post, write } from "./writes.js";

const patchType = "application/merge-patch+json";

export function createDialect({ store, sync }: Backend, { accounts }: DialectOptions): Dialect {
  const { operations, channels, basePath } = store.tree.contract;
  const things = store.tree.topLevel[0] as CollectionAddress;
  store.beforeReplace = nextRevision;
  const viewers = new WeakMap<HttpRequest, Viewer>();
  const callOf = (operation: Operation, input: HandlerInput<AnyOperation>): Call =>
    new Call(operation, input, viewers.get(input.request) as Viewer, store, things);

  const handlers: Record<string, AnyHandler | AnyStreamHandler> = {};
  for (const operation of operations.filter(({ path }) => /^(\/search)?\/things(\/|$)/.test(path))) {
    handlers[operation.name] = withStatuses((input: HandlerInput<AnyOperation>) =>
      answer(operation, callOf(operation, input)),
    );
  }
  for (const { name, stream } of channels) {
    const [whole, item] = [stream?.operation, stream?.itemOperation].map((each) =>
      operations.find((operation) => operation.name === each),
    );
    if (!whole) continue;
    handlers[name] = (async (input) => {
      const call = callOf(item && input.item !== undefined ? item : whole, input);
      refuseOptions(call.request, ["condition"], "a stream. Use filter");
      return stream?.isFinite ? searchStream(call, input.cookie) : followChanges(call, sync, input.signal);
    }) satisfies AnyStreamHandler;
  }

  const olderBase = basePath.replace(/2$/, "1");
  const isOlder = (url: string): boolean => olderBase !== basePath && url.startsWith(`${olderBase}/`);
  // D3: the two APIs differ in a Thing's shape, not in their routes.
  const serveOlderApi: Interceptor<HttpRequest> = (request, next) => {
    if (isOlder(request.url)) request.url = basePath + request.url.slice(olderBase.length);
    return next(request);
  };
  const admit: Interceptor<RoutedCall> = async (call, next) => {
    const {
      request,
      operation: { method, path },
    } = call;
    const credentials = credentialsIn(request);
    if (accounts && !credentials) throw unauthenticated("Give Basic or Bearer credentials");
    const user = credentials && (await accounts?.identify(credentials, request));
    const subject = user?.name ?? (credentials?.scheme === "basic" ? credentials.name : "ditto");
    const version = isOlder(request.originalUrl) ? 1 : 2;
    viewers.set(request, { version, subject, isRestricted: accounts !== undefined });
    if (method === "PATCH" && version === 1)
      throw new HttpError(405, "API 1 has no PATCH", { allow: "GET, PUT, DELETE" });
    if (method === "PATCH" && essenceOf(request.headers["content-type"] ?? "") !== patchType)
      throw new HttpError(415, `header.Content-Type must be ${patchType}`);
    refuseUnsupported(request);
    const isSearch = path.startsWith("/search/");
    if (isSearch || (method === "GET" && path === "/things")) refuseOptions(request, ["condition"], "several Things");
    if (isSearch || method === "GET" || method === "DELETE")
      refuseOptions(request, metadataHeaders, "a request that writes no value");
    return next(call);
  };
  return {
    handlers,
    fixtureOf,
    samplePath: "/search/things?fields=thingId",
    beforeRouting: [serveOlderApi],
    admission: [admit],
    tellsOfRenames: ({ stream }) => !stream?.isFinite,
  };
}

function answer({ method, path }: Operation, call: Call): AnyResult | Promise<AnyResult> {
  if (path.startsWith("/search/")) return path.endsWith("/count") ? count(call) : searchPage(call);
  if (call.thingId === undefined) return method === "POST" ? post(call) : readMany(call);
  return method === "GET" ? readOne(call, call.thingId) : write(call, call.thingId);
}
