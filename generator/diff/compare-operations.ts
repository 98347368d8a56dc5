import { shapeOf } from "../../runtime/contract/path-template.js";
import { pathOfUrl } from "../documents/server-urls.js";
import type { Both, Sender } from "./change.js";
import { compareBodies, compareResponses } from "./compare-bodies.js";
import { compareParameters, parametersOf } from "./compare-parameters.js";
import { compareSecurity } from "./compare-security.js";
import { both, match, type Matching, type Scope } from "./scope.js";
import type { Exchange, Version } from "./version.js";

/** Gives the operations that both versions have. */
export function compareOperations(versions: Both<Version>, scope: Scope): Both<Exchange>[] {
  const routeOf = (base: string, { method, path, conditions = [] }: Exchange): string =>
    JSON.stringify([method, shapeOf(base + path), conditions.map((each) => [each.in, each.name, each.value]).sort()]);
  const matching = match(
    both(versions, ({ operations }) => operations),
    (each, age) => `${each.method} ${versions[age].basePath}${each.pathKey ?? each.path}`,
    (each, age) => routeOf(versions[age].basePath, each),
    (each) => routeOf("", each),
  );
  const { old, new: now } = versions;
  const moved = matching.kept.filter((each) => routeOf(old.basePath, each.old) !== routeOf(now.basePath, each.new));
  const isStillServed = now.servers.map(pathOfUrl).includes(old.basePath);
  if (moved.length > 0 && !isStillServed) {
    const [from, to] = [old.basePath || "/", now.basePath || "/"];
    const place = now.root.get(now.root.get("servers").exists ? "servers" : "paths");
    scope.within("base path").report("breaking", to, `changed from ${from} to ${to}`, place);
  }
  compareExchanges(matching, versions, "client", scope);
  return matching.kept;
}

/** The server sends these requests, so each direction is the other way round. */
export function compareWebhooks(versions: Both<Version>, operations: Both<Exchange>[], scope: Scope): void {
  const owners = new Map(operations.flatMap((each, index) => [each.old, each.new].map((one) => [one, index])));
  // A callback comes and goes with its operation, which has been reported.
  const webhooks = both(versions, (each) =>
    each.webhooks.filter(({ callback }) => !callback || owners.has(callback.of)),
  );
  const keyOf = ({ method, callback }: Exchange, ...names: (string | undefined)[]): string =>
    JSON.stringify([method, callback && owners.get(callback.of), ...names]);
  const matching = match(
    webhooks,
    (each) => keyOf(each, each.event, each.callback?.url),
    // A callback's name is not sent.
    (each) => each.callback && keyOf(each, each.callback.url),
    (each) => keyOf(each, each.event),
  );
  for (const { old, new: now } of matching.kept) {
    if (old.callback?.url === now.callback?.url) continue;
    const text = `now goes to ${now.callback?.url ?? ""}, and not to ${old.callback?.url ?? ""}`;
    scope.ofOperation(now.label).report("breaking", "url", text, now.place);
  }
  compareExchanges(matching, versions, "server", scope);
}

function compareExchanges(
  { kept, removed, added }: Matching<Exchange>,
  versions: Both<Version>,
  caller: Sender,
  outer: Scope,
): void {
  for (const { label, place } of removed)
    outer.ofOperation(label).report("breaking", "removed", "was removed", place, "old");
  for (const { label, place } of added) outer.ofOperation(label).report("compatible", "added", "was added", place);
  for (const exchanges of kept) {
    const { old, new: now } = exchanges;
    const scope = outer.ofOperation(now.label);
    if (now.deprecated && !old.deprecated)
      scope.report("compatible", "deprecated", "is now deprecated", now.place.get("deprecated"));
    // Where a document gives no id, one is made of the path.
    if (old.path === now.path && old.operationId !== now.operationId) {
      const text = `changed operationId from ${old.operationId ?? ""} to ${now.operationId ?? ""}, which renames its generated method`;
      scope.report("compatible", "operationId", text, now.place.get("operationId"));
    }
    compareSecurity(exchanges, versions, caller, scope);
    compareParameters(
      both(exchanges, (each, age) => parametersOf(each, versions[age])),
      caller,
      scope,
    );
    compareBodies(exchanges, versions, caller, scope.within("request body"));
    compareResponses(exchanges, versions, caller === "client" ? "server" : "client", scope);
  }
}
