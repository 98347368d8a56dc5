import { type Call, refusal, type Twist } from "./ditto-proxy.js";

const indexLag = 1000;
const deafness = 80;

const hasRawPlus = ({ url }: Call) => /option=[^&]*\+/.test(url.search);
const selectsBareIds = ({ isChanges, given }: Call) => isChanges && given.get("fields") === "thingId,attributes";

/** Whether it is a PUT below an attribute or property that does not exist. */
async function lacksParent({ method, url }: Call): Promise<boolean> {
  if (method !== "PUT" || !/\/(attributes|\w*[pP]roperties)\/[^/]+\/./.test(url.pathname)) return false;
  return (await fetch(url.href.replace(/\/[^/]*$/, ""), { method: "GET" })).status === 404;
}

/**
 * A sound server that is as unlike the mock as the rules allow. Its index lags, its streams start late and run late,
 * it takes the source's side on D18 and D31, it does otherwise where a rule is unconfirmed, and its errors have other codes.
 */
export function otherChoices(): Twist {
  const writtenAt = new Map<string, number>();
  const isIndexed = (id: string) => performance.now() - (writtenAt.get(id) ?? 0) >= indexLag;
  return {
    delay: 5,
    async call(call) {
      const { method, url, given, isChanges } = call;
      const id = /\/things\/([^/]+:[^/]+)/.exec(url.pathname)?.[1];
      if (id && method !== "GET") writtenAt.set(id, performance.now());
      if (hasRawPlus(call)) return refusal(400);
      if (await lacksParent(call)) return refusal(404);
      if (selectsBareIds(call)) url.searchParams.delete("fields");
      else if (isChanges && given.get("fields")?.includes("*")) url.searchParams.set("fields", "thingId");
    },
    answer({ status, body }, { isSearch }) {
      if (status >= 400) Object.assign(body, { error: "other:code", message: "Other words.", description: undefined });
      if (isSearch && body.items) body.items = body.items.filter(({ thingId }: any) => isIndexed(thingId));
      if (Array.isArray(body) && body[0]?.thingId) body.reverse();
    },
    event(event, call) {
      const { data } = event;
      if (call.isSearch) return isIndexed(event.id!) ? [event] : [];
      if (performance.now() - call.time < deafness) return [];
      if (data && selectsBareIds(call)) return [{ data: { thingId: data.thingId, attributes: data.attributes } }];
      const isDefinitionWrite = Object.values(data?.features ?? {}).some(
        (each: any) => Object.keys(each).join() === "definition",
      );
      return [": a comment\r\n", isDefinitionWrite ? { data: {} } : event];
    },
  };
}

/** A server with none of the optional features. */
export const olderVersion: Twist = {
  call({ url, headers, isChanges }) {
    if (url.pathname.startsWith("/api/1/")) return refusal(404);
    if (/_context|empty/.test(url.search)) return refusal(400);
    if (isChanges && !url.pathname.endsWith("/things")) headers.accept = "application/json";
  },
};
