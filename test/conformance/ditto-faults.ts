import { type Answer, type Call, type Event, refusal, type Twist } from "./ditto-proxy.js";

const answering = (answer: (answer: Answer, call: Call) => unknown): Twist => ({ answer });
const withoutHeader = (name: string): Twist => ({ call: ({ headers }) => delete headers[name] });
const ignoring = (name: string): Twist => ({ call: ({ url }) => url.searchParams.delete(name) });

const rewriting = (
  name: string,
  pattern: RegExp,
  replacement: string,
  when = (call: Call) => Boolean(call),
): Twist => ({
  call(call) {
    const value = call.given.get(name);
    if (value !== null && when(call)) call.url.searchParams.set(name, value.replace(pattern, replacement));
  },
});

/** Changes the events of change streams, but not their keep-alives. */
const changes = (change: (event: Event, call: Call) => (Event | string)[]): Twist => ({
  event: (event, call) => (call.isChanges && event.data ? change(event, call) : [event]),
});

const editing = (edit: (data: any) => unknown) => changes((event) => (edit(event.data), [event]));
const isStreamed = ({ isSearch, headers }: Call) => isSearch && headers.accept === "text/event-stream";
const isDeletion = ({ data }: Event) => Object.keys(data).join() === "thingId";
const read = async (path: string, { url }: Call): Promise<any> => (await fetch(new URL(`/api/2${path}`, url))).json();

/** What is wrong, the check that is meant for it, the rule that it breaks, and the proxy that puts it in. */
export const faults: [fault: string, check: string, rule: string, twist: Twist][] = [
  ["no Location", "things/create", "D6", answering(({ headers }) => delete headers.location)],
  [
    "a revision shown unasked",
    "things/create",
    "D2",
    answering(({ body }, { method }) => method === "GET" && (body._revision = 1)),
  ],
  [
    "a _modified that never moves",
    "things/special-fields",
    "D2",
    answering(({ body }) => body?._modified && (body._modified = body._created)),
  ],
  ["POST into another namespace", "things/post", "D4", rewriting("namespace", /$/, ".other")],
  [
    "a PUT that merges",
    "things/replace",
    "D4",
    {
      call(call) {
        if (call.body.includes("floor"))
          [call.method, call.headers["content-type"]] = ["PATCH", "application/merge-patch+json"];
      },
    },
  ],
  [
    "no limit on an id's length",
    "things/invalid-ids",
    "D1",
    { call: ({ url }) => url.pathname.length > 256 && refusal(404) },
  ],
  [
    "200 for a replacement",
    "parts/lifecycle",
    "D6",
    answering((answer) => answer.status === 204 && (answer.status = 200)),
  ],
  [
    "a PUT of null that deletes",
    "patch/null",
    "D7",
    {
      call(call) {
        if (call.method === "PUT" && call.body === "null") [call.method, call.body] = ["DELETE", ""];
      },
    },
  ],
  [
    "any media type for PATCH",
    "patch/media-type",
    "D7",
    { call: ({ method, headers }) => method === "PATCH" && (headers["content-type"] = "application/merge-patch+json") },
  ],
  ["revisions from 0", "revisions/count", "D8", answering(({ body }) => body?._revision && body._revision--)],
  [
    "one ETag for every part",
    "revisions/etag",
    "D8",
    answering(({ headers }) => headers.etag?.includes("hash") && (headers.etag = '"hash:1"')),
  ],
  ["If-Match ignored", "revisions/if-match", "D8", withoutHeader("if-match")],
  [
    "If-None-Match ignored on DELETE",
    "revisions/if-none-match",
    "D8",
    { call: ({ method, headers }) => method === "DELETE" && delete headers["if-none-match"] },
  ],
  ["an error without its status", "errors/body", "D9", answering(({ body }) => delete body?.status)],
  ["a selector that keeps too much", "selectors/paths", "D10", rewriting("fields", /size\/w\)/, "size)")],
  ["a wildcard for one feature", "selectors/wildcard", "D11", rewriting("fields", /\*/, "fan")],

  ["comments as keep-alives", "changes/keep-alive", "D14", { event: (event) => [event.data ? event : ":\n\n"] }],
  [
    "a stream for any Accept",
    "changes/accept",
    "D12",
    { call: ({ headers }) => headers.accept === "*/*" && (headers.accept = "text/event-stream") },
  ],
  ["ids on changes", "changes/framing", "D13", changes((event) => [{ ...event, id: "1" }])],
  [
    "a snapshot",
    "changes/no-snapshot",
    "D13",
    {
      opening: async (call) =>
        (await read(`/search/things${call.url.search}`, call)).items.map((data: unknown) => ({ data })),
    },
  ],
  [
    "a change sent twice",
    "changes/each-write",
    "D13",
    changes((event) => (event.data.attributes?.n === 7 ? [event, event] : [event])),
  ],
  ["more than the written part", "changes/part", "D15", editing((data) => (data.policyId = data.thingId))],
  [
    "nulls in a patch's event",
    "changes/patch",
    "D15",
    editing(({ attributes }) => attributes?.q === 1 && (attributes.note = null)),
  ],
  ["silent deletions", "changes/delete", "D15", changes((event) => (isDeletion(event) ? [] : [event]))],
  ["a silent stream", "changes/whole", "D15", changes(() => [])],
  ["namespaces as prefixes", "subscription/allow-lists", "D16", rewriting("namespaces", /^[^,]+$/, "$&,$&.sub")],
  ["a thingId added to fields", "subscription/fields", "D18", rewriting("fields", /^/, "thingId,")],
  ["extraFields ignored", "subscription/extra-fields", "D20", ignoring("extraFields")],
  [
    "a filter on the whole Thing",
    "subscription/filter",
    "D21",
    {
      call: ({ url, given }) => given.has("filter") && url.searchParams.set("extraFields", "attributes/site"),
    },
  ],
  ["extras that escape fields", "subscription/order", "D17", rewriting("fields", /$/, ",attributes/site")],

  ["gt as ge", "rql/compare", "D23", rewriting("filter", /\bgt\(/g, "ge(")],
  ["like without case", "rql/like", "D26", rewriting("filter", /\blike\(/g, "ilike(")],
  [
    "search's ne in a change filter",
    "rql/absent",
    "D28",
    rewriting("filter", /\bne\(([^,]+),[^)]+\)/, "and(exists($1),$&)", ({ isChanges }) => isChanges),
  ],
  [
    "a change filter's ne in search",
    "rql/absent",
    "D28",
    rewriting("filter", /^ne(.*)/, "not(eq$1)", ({ isSearch }) => isSearch),
  ],
  ["coercion in search", "rql/types", "D29", rewriting("filter", /^eq\((.*),5\)/, 'in($1,5,"5")')],
  ["exponents in RQL", "rql/invalid", "D23", rewriting("filter", /1e3/, "1000")],
  [
    "a patch called modified",
    "rql/placeholders",
    "D25",
    rewriting("filter", /eq\(topic:action,"modified"/, 'in(topic:action,"modified","merged"'),
  ],

  ["an index that misses changes", "search/index", "D30", rewriting("filter", /yard/, "nowhere")],
  ["a count that ignores its filter", "search/count", "D30", ignoring("filter")],
  [
    "a page that loses an item",
    "search/cursor",
    "D30",
    answering(({ body }, { url }) => url.search.includes("cursor") && body.items.shift()),
  ],
  ["a second sort key ignored", "search/sort", "D31", rewriting("option", /,[+-][^)]+\)/, ")")],
  ["a size that is clamped", "search/invalid-option", "D32", rewriting("option", /201/, "200")],
  ["a streamed search that stays open", "streamed/no-match", "D34", { neverEnds: true }],
  ["no id without a thingId", "streamed/fields", "D34", { event: ({ data }) => [{ id: data.thingId, data }] }],
  ["ties streamed backwards", "streamed/sort", "D35", rewriting("option", /group\)/, "group,-thingId)", isStreamed)],
  ["Last-Event-ID ignored", "resume/after", "D36", withoutHeader("last-event-id")],
  [
    "a resume by id under any sort",
    "resume/moved",
    "D37",
    { call: ({ url, headers }) => headers["last-event-id"] && url.searchParams.delete("option") },
  ],
  [
    "404 for a Thing that is gone",
    "resume/deleted",
    "D38",
    { call: ({ headers }) => headers["last-event-id"] && refusal(404) },
  ],

  ["a _context without its path", "optional/context", "D19", editing((data) => delete data._context?.path)],
  [
    "a part streamed as a Thing",
    "optional/part-stream",
    "D22",
    changes(({ data }) => [{ data: { attributes: { mark: data } } }]),
  ],
  ["no acl under /api/1", "optional/version-1", "D3", answering(({ body }) => delete body?.acl)],
];
