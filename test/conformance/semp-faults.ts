import { after, before, metaOnly, objectsIn, recode, respell, type Twist } from "./semp-proxy.js";

const isQueue = (url: URL) => /\/queues\/[^/]+$/.test(url.pathname);
const isQueues = (url: URL) => url.pathname.endsWith("/queues");

const pagesByOffset: Twist = async (call, forward) => {
  if (call.method !== "GET" || !isQueues(call.url)) return forward();
  const offset = Number(call.url.searchParams.get("cursor") ?? 0);
  const end = offset + Number(call.url.searchParams.get("count") ?? 10);
  const answer = await forward({ url: new URL("?count=100", call.url) });
  const { data, links, meta } = answer.body;
  if (end < data.length) meta.paging = { cursorQuery: String(end), nextPageUri: new URL(`?cursor=${end}`, call.url) };
  return { ...answer, body: { meta, data: data.slice(offset, end), links: links.slice(offset, end) } };
};

/** Says that it succeeded where the mock refuses. */
const swallow =
  (method: string, path: RegExp): Twist =>
  async (call, forward) => {
    const answer = await forward();
    return call.method === method && path.test(call.url.pathname) && answer.status === 400 ? metaOnly(call) : answer;
  };

/** Each fault, with the check that is meant to catch it and the rule that it names. */
export const faults: [fault: string, check: string, rule: string, twist: Twist][] = [
  ["a relative request URI", "envelope/object", "S12", after(({ meta }, { url }) => (meta.request.uri = url.pathname))],
  ["a wrong responseCode", "envelope/error", "S12", after(({ meta }) => (meta.responseCode = 200))],
  [
    "data after a DELETE",
    "envelope/object",
    "S12",
    after((body, { method }) => method === "DELETE" && (body.data = {})),
  ],
  [
    "201 for a creation",
    "envelope/object",
    "S18",
    after((body, { method }, answer) => method === "POST" && (answer.status = body.meta.responseCode = 201)),
  ],
  [
    "404 for a missing object",
    "envelope/error",
    "S21",
    after(({ meta }, _, answer) => meta.error && (answer.status = meta.responseCode = 404)),
  ],
  ["an error with no description", "envelope/error", "S41", after(({ meta }) => delete meta.error?.description)],
  [
    "no data in an empty list",
    "envelope/collection",
    "S13",
    after((body) => body.data?.length === 0 && delete body.data),
  ],
  ["links out of step with data", "envelope/collection", "S14", after(({ links }) => links?.reverse?.())],
  ["a missing child link", "envelope/object", "S14", after(({ links }) => delete links?.subscriptionsUri)],
  [
    "a number as text",
    "envelope/object",
    "S13",
    after(({ data }) => data?.maxBindCount && (data.maxBindCount = "1000")),
  ],
  [
    "an id decoded twice",
    "ids/encoding",
    "S3",
    before(({ method, url }) => method === "GET" && (url.pathname = url.pathname.replaceAll("%25", "%"))),
  ],
  [
    "an id split after decoding",
    "ids/composite",
    "S2",
    before(({ url }) => (url.pathname = url.pathname.replaceAll("%2C", ","))),
  ],
  [
    "a wrong default",
    "methods/create",
    "S18",
    before(({ method, url, body }) => method === "POST" && isQueues(url) && (body.maxBindCount ??= 7)),
  ],
  ["a wrong code for a duplicate", "methods/duplicate", "S18", recode(10, 2)],
  [
    "a PATCH that replaces",
    "methods/update",
    "S21",
    before((call) => call.method === "PATCH" && (call.method = "PUT")),
  ],
  ["a PUT that merges", "methods/replace", "S19", before((call) => call.method === "PUT" && (call.method = "PATCH"))],
  ["a DELETE of nothing that succeeds", "methods/missing", "S21", swallow("DELETE", /queues/)],
  ["unknown attributes ignored", "attributes/unknown", "S42", before(({ body }) => delete body?.noSuchAttribute)],
  [
    "a maximum not enforced",
    "attributes/invalid",
    "S10",
    before(({ body = {} }) => Object.keys(body).forEach((name) => body[name] > 1e4 && delete body[name])),
  ],
  [
    "half of a refused write kept",
    "attributes/unknown",
    "S11",
    async ({ method, body }, forward) => {
      if (method === "PATCH") await forward({ body: { ...body, noSuchAttribute: undefined } });
      return forward();
    },
  ],
  [
    "a parent's id refused in a body",
    "attributes/write-back",
    "S22",
    async (call, forward) => (call.body?.queueName && call.body.msgVpnName ? metaOnly(call, 11) : forward()),
  ],
  [
    "a password echoed",
    "attributes/write-only",
    "S28",
    after(({ data }, { body }) => data && body?.password && (data.password = body.password)),
  ],
  ["a wrong code for a lone attribute", "attributes/requires", "S30", recode(228, 11)],
  ["conflicts accepted", "attributes/conflicts", "S31", swallow("PATCH", /queues/)],
  [
    "a flag left off",
    "attributes/auto-disable",
    "S32",
    before(({ method, url, body }) => method === "PATCH" && isQueue(url) && (body.egressEnabled ??= false)),
  ],
  ["a VPN deleted with its queues", "deletion/held", "S24", swallow("DELETE", /msgVpns\/[^/]+$/)],
  ["a default object deleted", "deletion/built-in", "S25", swallow("DELETE", /Profiles\/default$/)],
  ["a wrong code for an object in use", "deletion/in-use", "S42", recode(490, 89)],
  ["exclusions ignored", "query/select", "S35", respell(/,-\w+/, "")],
  [
    "select ignored on a write",
    "query/select-on-write",
    "S35",
    before(({ method, url }) => method === "PATCH" && (url.search = "")),
  ],
  ["an exclusion allowed first", "query/bad-select", "S36", respell(/=(-\w+),(\w+)/, "=$2,$1")],
  [">= taken for >", "query/where", "S37", respell(/%3E%3D/, "%3E")],
  ["only the first term of where", "query/where", "S37", respell(/(where=[^,&]*)[^&]*/, "$1")],
  ["count clamped to its maximum", "paging/count", "S38", respell(/count=\d{3,}/, "count=100")],
  [
    "a default page of 20",
    "paging/cursor",
    "S38",
    before(({ method, url }) => method === "GET" && isQueues(url) && (url.search ||= "count=20")),
  ],
  ["meta.count of one page", "paging/cursor", "S16", after(({ meta, data }) => (meta.count = data?.length))],
  [
    "nextPageUri with no cursor",
    "paging/next-page",
    "S39",
    after(({ meta }) => meta.paging && (meta.paging.nextPageUri = meta.paging.nextPageUri.split("?")[0])),
  ],
  ["paging by offset", "paging/while-writing", "S39", pagesByOffset],
  [
    "the override ignored",
    "transport/override",
    "S8",
    before(({ headers }) => delete headers["x-http-method-override"]),
  ],
  ["no gzip in responses", "transport/gzip-response", "S7", after((_, __, answer) => (answer.isPlain = true))],
  [
    "any content type taken",
    "transport/content-type",
    "S7",
    before(({ headers }) => (headers["content-type"] = "application/json")),
  ],
  ["opaquePassword over plain HTTP", "transport/opaque", "S40", respell(/opaquePassword=.*/, "")],
  [
    "stale values in monitor",
    "apis/monitor",
    "S1",
    after(
      ({ data }, { url }) =>
        url.pathname.includes("/monitor/") &&
        objectsIn(data).forEach((each) =>
          Object.keys(each).forEach((name) => typeof each[name] === "number" && (each[name] = 0)),
        ),
    ),
  ],
  [
    "writes through monitor",
    "apis/monitor-writes",
    "S1",
    before(({ url }) => (url.pathname = url.pathname.replace("/monitor/", "/config/"))),
  ],
  ["any argument to an action", "apis/actions", "S42", before(({ body }) => delete body?.noSuchArgument)],
  ["where ignored", "as-found/where", "S37", respell(/where=[^&]*/, "")],
];

/** Takes the other choice wherever the rules leave one, or are not confirmed. */
export const contrary: Twist = async (call, forward) => {
  const { method, url } = call;
  const isInVpn = /\/msgVpns\/[^/]+\/./.test(url.pathname);
  const vpn = /^.*\/msgVpns\/ls[^/]+/.exec(url.pathname)?.[0];
  // New VPNs come with no default objects, and a queue keeps its place while it has subscriptions.
  if (vpn && url.pathname.endsWith("/default")) return metaOnly(call, 6);
  if (method === "DELETE" && isQueue(url) && url.pathname.includes("/config/")) {
    const { body } = await forward({ method: "GET", url: new URL(`${url.href}/subscriptions`) });
    if (body.data?.length > 0) return metaOnly(call, 89);
  }

  // Pages are short, and the first is empty.
  const isList = method === "GET" && isQueues(url);
  const count = Number(url.searchParams.get("count") ?? 10);
  const isFirst = isList && !url.searchParams.has("cursor");
  url.search = url.search.replace(/&?cursor=start/, "");
  if (isList && count > 4 && count <= 12)
    url.search = `${url.search.replace(/&?count=\d+/, "")}&count=4`.replace(/^\??&/, "");
  const answer = await forward();
  const { body } = answer;
  const { meta } = body;
  if (isFirst && answer.status === 200) {
    Object.assign(body, { data: [], links: [], collections: undefined });
    meta.paging = { cursorQuery: "start", nextPageUri: new URL("?cursor=start", url).href };
  } else if (meta.paging) {
    meta.paging.nextPageUri = new URL(`?cursor=${encodeURIComponent(meta.paging.cursorQuery)}`, url).href;
  }

  delete meta.count;
  delete body.collections;
  meta.request.uri = `https://broker.example.org:943${decodeURIComponent(url.pathname)}`;
  for (const part of [body.data, body.links]) if (Array.isArray(part)) part.reverse();
  for (const links of objectsIn(body.links)) links.laterReleaseUri = `${links.uri}/laterRelease`;
  for (const object of url.pathname.includes("/monitor/") && isInVpn ? objectsIn(body.data) : []) {
    for (const name of Object.keys(object))
      if (typeof object[name] !== "string" && !name.endsWith("Id")) delete object[name];
    if (!url.search.includes("select")) object.laterRelease = true;
  }
  if (meta.error) {
    const isConfirmed = /noSuch(Attribute|Argument)":|noSuchParameter/.test(JSON.stringify(call.body) + url.search);
    const isOpen =
      meta.error.code === 535 ||
      (meta.error.code === 11 && !isConfirmed) ||
      (meta.error.code === 27 && url.search !== "");
    meta.error = { code: isOpen ? 2 : meta.error.code, status: "OTHER", description: "Other words." };
  }
  return answer;
};
