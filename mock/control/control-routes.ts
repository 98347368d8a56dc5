import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { packageRoot } from "../../common/input/package-root.js";
import { contract as controlContract } from "../../generated/control/contract.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { Dispatcher } from "../../runtime/http/dispatcher.js";
import { type HttpRequest, type HttpResponse, withoutQuery } from "../../runtime/http/http-message.js";
import type { Interceptor } from "../../runtime/http/interceptor.js";
import { parseRequestBody, validateRequest } from "../../runtime/http/request-reader.js";
import type { Control } from "./control.js";
import { guardControl } from "./guard.js";

export interface ControlRoutesOptions {
  /** Given for a mock that others can reach. */
  password: string | undefined;
  /** Whether the contract's own routes ask for credentials. */
  auth?: boolean;
  urls: () => { url: string; ldapUrl: string };
  sandboxes: { create(): string; end(id: string): boolean; ids(): string[]; prefixOf(id: string): string };
  onError?: (error: unknown) => void;
}

const root = controlContract.basePath;
const documentFile = join(packageRoot, "specs/control/openapi.yaml");

/** The part of a URL before the control routes' own base: nothing, or the contract's base path. */
function mountOf(url: string, basePath: string): string | undefined {
  if (!url.includes(root)) return undefined;
  return ["", basePath].find((mount) => `${withoutQuery(url)}/`.startsWith(`${mount}${root}/`));
}

/** It needs no guard, and pages of other origins may wait for it. */
export function healthRoute({ basePath }: Contract): Interceptor<HttpRequest> {
  return (request, next) =>
    isHealthCheck(request, basePath) && request.method !== "OPTIONS"
      ? Promise.resolve({ status: 200, headers: { "content-type": "application/json" }, body: '{"status":"ok"}' })
      : next(request);
}

function isHealthCheck({ url, method }: HttpRequest, basePath: string): boolean {
  const mount = mountOf(url, basePath);
  return mount !== undefined && withoutQuery(url) === `${mount}${root}/health` && /^(GET|HEAD|OPTIONS)$/.test(method);
}

/** The control routes and the console, which are a second contract on the same port. */
export function controlRoutes(
  control: Control,
  { basePath }: Contract,
  options: ControlRoutesOptions,
): Interceptor<HttpRequest> {
  const { password, onError } = options;
  // Few runs use these routes, so their handlers load on demand.
  const handlers = {};
  let loading: Promise<unknown> | undefined;
  const loadHandlers = async (): Promise<unknown> =>
    Object.assign(handlers, (await import("./control-handlers.js")).controlHandlers(control, options));
  const dispatcherFor = (bodyLimit?: number): Dispatcher =>
    new Dispatcher(controlContract, handlers, {
      bodyLimit,
      onError,
      interceptors: [parseRequestBody, validateRequest],
    });
  const usual = dispatcherFor();
  let forFixtures: Dispatcher | undefined;

  async function serve(request: HttpRequest): Promise<HttpResponse> {
    // Before the body is read, so that a stranger cannot make the mock hold one.
    guardControl(request, password);
    const base = request.mountPath + root;
    const path = withoutQuery(request.url).slice(base.length);
    if (path === "/openapi.yaml")
      return { status: 200, headers: { "content-type": "application/yaml" }, body: await readFile(documentFile) };
    if (path === "") return { status: 302, headers: { location: `${request.prefix ?? ""}${base}/` } };
    if (["GET", "HEAD"].includes(request.method) && (path === "/" || path.startsWith("/console/")))
      return (await import("../console/serve-console.js")).serveConsole(path);
    await (loading ??= loadHandlers());
    return (path === "/fixtures" ? (forFixtures ??= dispatcherFor(fixturesLimit())) : usual).dispatch(request);
  }

  return (request, next) => {
    const mount = mountOf(request.url, basePath);
    if (mount === undefined || isHealthCheck(request, basePath)) return next(request);
    request.mountPath = mount;
    return serve(request).catch((error: unknown) => usual.refuse(error, request));
  };
}

/** Room for the dump of a million records, where the heap has room for them. */
function fixturesLimit(): number {
  return Math.min(512 * 1024 * 1024 - 1024, Math.floor(getHeapStatistics().heap_size_limit / 8));
}
