import type { Leftover } from "../../conformance/index.js";
import { isObject } from "../../runtime/base/json.js";
import { adminName, type Gitea } from "./server.js";

async function call({ origin, headers }: Gitea, method: string, path: string, body?: object): Promise<unknown> {
  const response = await fetch(`${origin}/api/v1${path}`, {
    method,
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  if (!response.ok && method !== "GET") throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
  return response.ok && text !== "" ? JSON.parse(text) : response.status;
}

/** Some of the names are those that a careless run would hit: a sample's text, and the numbers of new records. */
const users = ["alice", "string"];
const orgs = ["acme", "7", "8"];
const repos = [`${adminName}/notes`, "alice/string", "string/string", "acme/site"];

/** Other people's data. */
export async function seed(gitea: Gitea): Promise<void> {
  const post = (path: string, body: object): Promise<unknown> => call(gitea, "POST", path, body);
  for (const username of users)
    await post("/admin/users", { username, email: `${username}@example.com`, password: "a long password 1" });
  for (const username of orgs) await post("/orgs", { username });
  await post("/orgs/acme/teams", { name: "string", permission: "read", units: ["repo.code"] });
  await post("/orgs/acme/labels", { name: "string", color: "#00aabb" });
  await post("/user/applications/oauth2", { name: "string", redirect_uris: ["http://127.0.0.1:0/"] });
  await post("/user/actions/variables/string", { value: "kept" });
  for (const repo of repos) {
    const [owner = "", name] = repo.split("/");
    await post(`/admin/users/${owner}/repos`, { name, auto_init: true });
    await post(`/repos/${repo}/labels`, { name: "bug", color: "#ee0701" });
    await post(`/repos/${repo}/milestones`, { title: "First" });
    await post(`/repos/${repo}/issues`, { title: "It is broken" });
    await post(`/repos/${repo}/issues/1/comments`, { body: "Indeed" });
  }
}

const listings = [
  ...["users", "orgs", "emails", "hooks", "unadopted"].map((each) => `/admin/${each}`),
  "/repos/search",
  "/user",
  ...["settings", "emails", "keys", "gpg_keys", "hooks", "following", "blocks", "starred"].map(
    (each) => `/user/${each}`,
  ),
  ...["subscriptions", "teams", "applications/oauth2", "actions/variables"].map((each) => `/user/${each}`),
  ...[adminName, ...users].flatMap((user) =>
    ["tokens", "keys", "followers", "following", "orgs"].map((each) => `/users/${user}/${each}`),
  ),
  ...orgs.flatMap((org) =>
    ["teams", "members", "labels", "hooks", "blocks", "actions/secrets"].map((each) => `/orgs/${org}/${each}`),
  ),
  ...repos.flatMap((repo) =>
    ["issues", "issues/comments", "labels", "milestones", "branches", "tags", "releases", "collaborators"].map(
      (each) => `/repos/${repo}/${each}`,
    ),
  ),
];

/** Gitea stamps the account that a request signs in with, and gives a team's units in any order. */
function steadily(key: string, value: unknown): unknown {
  if (key === "last_login") return undefined;
  return key === "units" && Array.isArray(value) ? value.toSorted() : value;
}

/** Every record that the listings show, as JSON by its listing and id. */
export async function snapshot(gitea: Gitea): Promise<Map<string, string>> {
  const records = new Map<string, string>();
  for (const path of listings) {
    const body = await call(gitea, "GET", `${path}?limit=50&state=all`);
    const content = isObject(body) && Array.isArray(body.data) ? body.data : body;
    for (const record of [content].flat()) {
      const { id, name, email } = isObject(record) ? record : {};
      const text = JSON.stringify(record, steadily);
      records.set(`${path} ${JSON.stringify(id ?? name ?? email ?? "")}`, text);
    }
  }
  return records;
}

/** What changed or went, and what came without being one of the reported leftovers. */
export function differences(before: Map<string, string>, after: Map<string, string>, leftovers: Leftover[]): string[] {
  const marks = leftovers.flatMap(({ path, reason }) => /ls[\da-f]{8}[\w-]+/.exec(`${path} ${reason}`) ?? []);
  const isReported = (key: string, text: string): boolean =>
    leftovers.some(({ path }) => path === key.replace(" ", "/")) || marks.some((mark) => text.includes(mark));
  return [
    ...[...before].flatMap(([key, text]) =>
      after.get(key) === text ? [] : `${key} was ${text}, and is ${after.get(key) ?? "gone"}`,
    ),
    ...[...after].flatMap(([key, text]) => (before.has(key) || isReported(key, text) ? [] : `${key} is new: ${text}`)),
  ];
}
