import type { Condition, Contract, Operation } from "../contract/contract.js";
import { endsInPointer } from "../contract/parameter-style.js";
import { segmentsOf, shapeOf } from "../contract/path-template.js";
import { HttpError } from "../wire/http-error.js";
import { isSameValue, type RawQuery } from "../wire/raw-query.js";
import { Endpoint } from "./endpoint.js";
import { type HttpRequest, withoutQuery } from "./http-message.js";
import { type Match, Router } from "./router.js";

export interface Routed {
  endpoint: Endpoint;
  /** Still percent-encoded, in the template's order. */
  pathValues: string[];
}

interface Route {
  operation: Operation;
  endpoint?: Endpoint;
}

/** Finds a request's operation by its base path, path and method, and among several of those by their conditions. */
export class OperationRouter {
  readonly #router = new Router<Route[]>();
  readonly #basePath: string;
  readonly #otherBases: RegExp[];

  constructor(
    private readonly contract: Contract,
    private readonly options: { basePath?: string; bodyLimit: number },
  ) {
    const alike = new Map<string, Route[]>();
    for (const operation of contract.operations) {
      const key = `${operation.method} ${segmentsOf(shapeOf(operation.path)).join("/")}`;
      // The one that asks most of a request is tried first, and of equals the last in the document.
      const routes = [{ operation }, ...(alike.get(key) ?? [])].sort((a, b) => demandOf(b) - demandOf(a));
      alike.set(key, routes);
      this.#router.add(operation.method, operation.path, routes, endsInPointer(operation));
    }
    this.#basePath = (options.basePath ?? contract.basePath).replace(/\/$/, "").replace(/[^!-~]/gu, encodeURIComponent);
    this.#otherBases = (options.basePath === undefined ? (contract.otherBasePaths ?? []) : []).map(basePattern);
  }

  hasPathOf({ method, url, mountPath }: HttpRequest): boolean {
    return this.#match(method, withoutQuery(url).slice(mountPath.length)) !== undefined;
  }

  /** It refuses with 404 or 405. */
  route(request: HttpRequest, query: RawQuery): Routed {
    const { method, mountPath } = request;
    const path = withoutQuery(request.url);
    const match = this.#match(method, path.slice(mountPath.length));
    if (!match) {
      const base = mountPath + this.#basePath;
      throw new HttpError(
        404,
        `The contract has no path ${path}${path.startsWith(base) ? "" : `. Its paths start with ${base}`}`,
      );
    }
    const routes = match.methods.get(method) ?? (method === "HEAD" ? match.methods.get("GET") : undefined);
    if (!routes) {
      const methods = [...match.methods.keys()];
      const allow = [...new Set(methods.flatMap((each) => (each === "GET" ? [each, "HEAD"] : each)))].join(", ");
      throw new HttpError(405, `${path} takes ${methods.join(", ")}, not ${method}`, { allow });
    }
    const fitting = routes.filter(
      ({ operation }) => operation.conditions?.every((each) => holds(each, request, query)) ?? true,
    );
    // A slash at the end makes a difference only where the contract has the path both ways.
    const route = fitting.find(({ operation }) => operation.path.endsWith("/") === path.endsWith("/")) ?? fitting[0];
    if (!route) {
      const keys = routes.slice(0, 5).map(({ operation }) => operation.pathKey);
      throw new HttpError(
        404,
        `The contract has ${method} ${path} only with a query or header that this request lacks: ${keys.join(", ")}${routes.length > 5 ? " and more" : ""}`,
      );
    }
    route.endpoint ??= new Endpoint(route.operation, this.contract, this.options.bodyLimit);
    return { endpoint: route.endpoint, pathValues: match.values };
  }

  #match(method: string, path: string): Match<Route[]> | undefined {
    const below = (base: string | undefined): Match<Route[]> | undefined =>
      base !== undefined && path.startsWith(base) && (path[base.length] ?? "/") === "/"
        ? this.#router.match(method, path.slice(base.length))
        : undefined;
    return below(this.#basePath) ?? this.#otherBases.map((pattern) => below(pattern.exec(path)?.[0])).find(Boolean);
  }
}

function demandOf({ operation: { conditions = [], pathKey } }: Route): number {
  // No request can ask for a fragment that only tells two operations apart.
  if (pathKey !== undefined && conditions.length === 0) return -1;
  return conditions.reduce((sum, { value }) => sum + (value === undefined ? 1 : 2), 0);
}

function holds({ in: location, name, value }: Condition, { headers }: HttpRequest, query: RawQuery): boolean {
  const given = location === "query" ? query.get(name)?.[0] : headers[name.toLowerCase()]?.toString();
  if (value === undefined) return given !== undefined;
  return location === "query" ? isSameValue(given, value) : given === value;
}

/** Several variables in one segment count as one, so that no text can make it backtrack far. */
function basePattern(template: string): RegExp {
  const literals = template.replace(/\{\}[^/]*\{\}/g, "{}").split("{}");
  return new RegExp(`^${literals.map((literal) => literal.replace(/[^\w/]/g, "\\$&")).join("[^/]+")}`);
}
