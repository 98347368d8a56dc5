import { afterAll, expect, test } from "vitest";
import { startMock } from "../../../mock/index.js";
import { apiAt } from "../../support/api.js";
import { contractOf, json, object, openapi, text } from "../../support/contracts.js";

const [integer, flag] = [{ type: "integer" }, { type: "boolean" }];
const toy = object({
  ...{ id: integer, display_name: text, price: integer, archived: flag, tags: { type: "array", items: text } },
  ...{ created_at: { ...text, format: "date-time" }, owner: object({ id: integer, login: text }) },
  metadata: object({ labels: { additionalProperties: text }, zone: text }),
});
const names = [
  "DisplayName",
  "ids",
  "tag",
  "owner",
  "since",
  "labelSelector",
  "fieldSelector",
  "filter",
  "filters",
  "q",
];
const parameters = [
  ...[...names, "sort", "order"].map((name) => ({ name, in: "query", schema: text })),
  { name: "price", in: "query", style: "deepObject", schema: object({ gte: integer, lt: integer }) },
  { name: "all", in: "query", schema: flag },
];
const listed = { 200: json({ type: "array", items: toy }) };
const fixtures = {
  "/toys": [
    {
      id: 1,
      display_name: "Red kite",
      price: 12,
      tags: ["out"],
      created_at: "2024-01-01T00:00:00Z",
      owner: { id: 7, login: "ann" },
      metadata: { labels: { app: "web", tier: "a" }, zone: "n" },
    },
    {
      id: 2,
      display_name: "ball",
      price: 5,
      tags: ["out", "sport"],
      created_at: "2025-01-01T00:00:00Z",
      metadata: { labels: { app: "db" } },
    },
    { id: 3, display_name: "Puzzle", price: 9, created_at: "2026-01-01T00:00:00Z" },
    { id: 4, display_name: "Top", archived: true },
  ],
};
let started: ReturnType<typeof startMock> | undefined;
afterAll(async () => (await started)?.stop());

async function open() {
  const search = {
    requestBody: json(object({ query: object({ filter: object({ display_name: object({ exact: text }) }) }) })),
    responses: listed,
  };
  const paths = {
    "/toys": {
      get: { parameters, responses: listed },
      post: { requestBody: json(toy), responses: { 201: json(toy) } },
    },
    "/toys/search": { post: search },
  };
  started ??= contractOf(openapi(paths)).then(({ contract }) => startMock({ contract, fixtures }));
  return apiAt((await started).url);
}

test.for<[string, number[]]>([
  ["DisplayName=ball", [2]],
  ["ids=1,3", [1, 3]],
  ["tag=sport", [2]],
  ["owner=7", [1]],
  ["owner=ann", [1]],
  ["price[gte]=9&price[lt]=12", [3]],
  ["since=2025-01-01T01:00:00+01:00", [2, 3]],
  ["labelSelector=app=web,tier", [1]],
  ["labelSelector=app!=web", [2, 3]],
  ["labelSelector=app in (db, web),!tier", [2]],
  ["fieldSelector=metadata.zone=n", [1]],
  ["filter=displayName eq 'Red kite' and price gt 9", [1]],
  ["filter=colour=red", [1, 2, 3]],
  ['filters={"label":["app=web","tier=a"],"zone":{"n":true}}', [1]],
  ['filters={"id":["2","3"]}', [2, 3]],
  ["q=KITE", [1]],
  ["q=price:5", [2]],
  ["all=true", [1, 2, 3, 4]],
  ["sort=displayName", [2, 3, 1]],
  ["sort=-price", [1, 3, 2]],
  ["sort=price:desc", [1, 3, 2]],
  ["sort=created&order=desc", [3, 2, 1]],
  ["order=desc", [3, 2, 1]],
])("%s lists %j", async ([query, ids]) => {
  const pairs = query.split("&").map((pair) => pair.split(/=(.*)/).slice(0, 2));
  const { body } = await (await open()).get(`/toys?${new URLSearchParams(pairs)}`);
  expect(body.map(({ id }: any) => id)).toEqual(ids);
});

test("a search by POST filters by its body", async () => {
  const { body } = await (
    await open()
  ).post("/toys/search", { query: { filter: { display_name: { exact: "ball" } } } });
  expect(body).toMatchObject([{ id: 2 }]);
});
