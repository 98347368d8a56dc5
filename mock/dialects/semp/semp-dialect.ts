import { isObject } from "../../../runtime/base/json.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { AnyHandler, AnyResult } from "../../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { formDecode } from "../../../runtime/wire/raw-query.js";
import type { Backend } from "../../world/open-backend.js";
import type { Dialect, DialectOptions } from "../dialect.js";
import { aboutApi, describeCaller } from "./about.js";
import { Access } from "./access.js";
import { perform } from "./actions.js";
import { Call } from "./call.js";
import { Opaque } from "./opaque.js";
import { answerWithObject, list, requireReadable, storedObject } from "./reads.js";
import { inSempTerms } from "./refuse.js";
import { Route } from "./route.js";
import { type Login, Sessions } from "./sessions.js";
import { storeRules } from "./store-rules.js";
import { checkRequest, compressAnswers, rewriteRequests } from "./transport.js";
import { remove, write } from "./writes.js";

/** The APIs share their objects, so a path may start with the base of any. */
export function canonicalPath(path: string, { collections }: Contract): string {
  const shared = path.replace(/^(\/SEMP\/v2)?\/(__private_)?(config|monitor|action)(__)?(?=\/)/, "");
  return collections.find(({ singleton }) => singleton === shared)?.path ?? shared;
}

export function createDialect({ store }: Backend, { accounts, onAction }: DialectOptions): Dialect {
  const { contract } = store.tree;
  store.checkWrite = storeRules(contract.schemas);
  const sessions = new Sessions(accounts);
  const logins = new WeakMap<HttpRequest, Login>();
  const routes = new Map<Operation, Route>();
  const routeOf = (operation: Operation): Route => {
    const route = routes.get(operation) ?? new Route(operation, store.tree);
    routes.set(operation, route);
    return route;
  };
  // Deriving a key is slow on purpose, and a client keeps to one password.
  let lastOpaque: Opaque | undefined;
  const opaqueFor = (password: unknown): Opaque | undefined => {
    if (typeof password !== "string") return undefined;
    const { sempVersion } = aboutApi(store);
    if (lastOpaque?.password !== password || lastOpaque.version !== sempVersion)
      lastOpaque = new Opaque(password, sempVersion);
    return lastOpaque;
  };

  const answer = async (call: Call, login: Login): Promise<AnyResult> => {
    const { resource, isAction, isOnCollection, operation, path } = call.route;
    if (isAction) {
      onAction(await perform(call));
      if (path === "/about/user/logout") sessions.end(login.session);
      return call.answer();
    }
    if (resource && operation.method !== "GET") return (operation.method === "DELETE" ? remove : write)(call, resource);
    if (resource && isOnCollection) return list(call, resource);
    requireReadable(call);
    if (!resource) return describeCaller(call, login);
    const isAboutApi = path === "/about/api" || path === "/systemInformation";
    return answerWithObject(call, { ...(isAboutApi && aboutApi(store)), ...storedObject(call, resource) });
  };
  const handlerFor =
    (operation: Operation): AnyHandler =>
    async (input) => {
      const route = routeOf(operation);
      const login = logins.get(input.request) as Login;
      const access = new Access(login.user, route, contract.collections);
      const call = new Call(route, input, store, access, opaqueFor(input.query.opaquePassword));
      return answer(call, login).catch((error: unknown) => {
        throw inSempTerms(error);
      });
    };

  const admit: Interceptor<RoutedCall> = async (call, next) => {
    logins.set(call.request, await sessions.logIn(call));
    checkRequest(routeOf(call.operation), call);
    return next(call);
  };
  // A sealed value is too long for its schema, so it is opened first.
  const openSealedValues: Interceptor<RoutedCall> = (call, next) => {
    const [password] = call.query.get("opaquePassword") ?? [];
    const opaque = password === undefined ? undefined : opaqueFor(formDecode(password));
    if (opaque && isObject(call.body)) call.body = opaque.openAll(call.body, routeOf(call.operation).attributes);
    return next(call);
  };

  const scopes = contract.collections.find(({ accessScope }) => accessScope !== undefined);
  return {
    handlers: Object.fromEntries(contract.operations.map((operation) => [operation.name, handlerFor(operation)])),
    samplePath: contract.operations.find(({ name }) => name === scopes?.operations.list)?.path,
    beforeRouting: [compressAnswers, rewriteRequests(contract)],
    admission: [admit],
    beforeValidation: [openSealedValues],
  };
}
