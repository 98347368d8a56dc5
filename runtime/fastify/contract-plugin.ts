import type { FastifyPluginCallback } from "fastify";
import type { Contract } from "../contract/contract.js";
import { segmentsOf } from "../contract/path-template.js";
import { routeUpgrades } from "../node/route-upgrades.js";
import type { ServiceOptions } from "../server/contract-service.js";
import { FastifyAdapter } from "./fastify-adapter.js";

/** The contract's routes, to register on a Fastify app beside routes of its own. */
export function contractPlugin(
  contract: Contract,
  handlers: object,
  options: ServiceOptions = {},
): FastifyPluginCallback {
  return mountRoutes(new FastifyAdapter(contract, handlers, options), contract, options);
}

export function mountRoutes(
  adapter: FastifyAdapter,
  contract: Contract,
  { basePath }: ServiceOptions,
): FastifyPluginCallback {
  return (app, _options, done) => {
    adapter.takeOver(app);
    app.addHook("preClose", (closed) => {
      adapter.endStreams();
      closed();
    });
    const bases = basePath === undefined ? [contract.basePath, ...(contract.otherBasePaths ?? [])] : [basePath];
    const hasRoot = contract.operations.some(({ path }) => path === "/");
    const urls = new Set(
      bases
        .map(asFastifyPath)
        .flatMap((base) => [
          ...[...claimedUrls(contract.operations.map(({ path }) => path))].map((url) => base + url || "/"),
          ...(hasRoot ? [`${base}/`] : []),
        ]),
    );
    const mountDepth = segmentsOf(app.prefix).length;
    const { sockets } = adapter;
    for (const url of claimedUrls(sockets.paths)) urls.add(url || "/");
    if (sockets.paths.length > 0)
      routeUpgrades(
        app.server,
        (url) => sockets.has(url.replace(new RegExp(`^(/[^/?]*){${mountDepth}}/?`), "/")),
        (message, refusal) => app.routing(message, refusal),
      );
    for (const url of urls)
      app.all(url, { bodyLimit: adapter.bodyLimit }, (request, reply) => adapter.answer(request, reply, mountDepth));
    done();
  };
}

function asFastifyPath(base: string): string {
  return base
    .replace(/\/$/, "")
    .split("/")
    .map((segment, index) => (segment.includes("{}") ? `:base${index}` : segment))
    .join("/");
}

/** Only the contract's own first segments are claimed, so that the app's other routes and its 404 keep working. */
function claimedUrls(paths: string[]): Set<string> {
  return new Set(
    paths.flatMap((path) => {
      const [first] = segmentsOf(path);
      if (first === undefined) return [""];
      return /^[\w.~-]+$/.test(first) ? [`/${first}`, `/${first}/*`] : ["/*"];
    }),
  );
}
