import { join } from "node:path";
import { expect } from "vitest";
import { collect, fiveNames, sdkTest, sorted } from "./sdk-test.js";

const quiet = () => undefined;
const step = sdkTest({
  package: "@octokit/rest",
  contract: (_context, folder) => join(folder, "node_modules/@octokit/openapi/generated/api.github.com.json"),
  connect: ({ Octokit }, { origin }) => new Octokit({ baseUrl: origin, auth: "mock-token", log: { error: quiet } }),
});

const repo = { owner: "acme", repo: "rockets" };
const leak = { title: "Fuel leak", body: "It drips." };
const titleOf = ({ title }: any) => title;

/** The parameters that name a new issue. */
async function open(issues: any, fields: object = leak) {
  const { data } = await issues.create({ ...repo, ...fields });
  return { ...repo, issue_number: data.number };
}

step("create", async ({ rest: { issues } }) => {
  const { status, data } = await issues.create({ ...repo, ...leak });
  expect({ status, data }).toMatchObject({ status: 201, data: { ...leak, state: "open", number: expect.any(Number) } });
  expect((await open(issues)).issue_number).not.toBe(data.number);
});

step("read", async ({ rest: { issues } }) => {
  const issue = await open(issues);
  await open(issues, { title: "Loose fin" });
  expect((await issues.get(issue)).data).toMatchObject({ ...leak, number: issue.issue_number });
});

step("update", async ({ rest: { issues } }) => {
  const issue = await open(issues);
  const change = { title: "Small leak", state: "closed" };
  expect((await issues.update({ ...issue, ...change })).data).toMatchObject({ ...leak, ...change });
  expect((await issues.get(issue)).data).toMatchObject({ ...leak, ...change });
});

step("list", async ({ rest: { issues } }) => {
  await open(issues);
  await open(issues, { title: "Loose fin" });
  await open(issues, { repo: "boats", title: "Torn sail" });
  expect(sorted((await issues.listForRepo(repo)).data, titleOf)).toEqual(["Fuel leak", "Loose fin"]);
});

step("a child", async ({ rest: { issues } }) => {
  const [issue, other] = [await open(issues), await open(issues)];
  const { id } = (await issues.createComment({ ...issue, body: "Seen it too." })).data;
  const comment = { id, body: "Seen it too." };
  expect((await issues.listComments(issue)).data).toMatchObject([comment]);
  expect((await issues.listComments(other)).data).toEqual([]);
  expect((await issues.getComment({ ...repo, comment_id: id })).data).toMatchObject(comment);
});

step("auto-pagination", async ({ rest: { issues }, paginate }) => {
  for (const title of fiveNames) await open(issues, { title });
  const pages = (await collect(paginate.iterator(issues.listForRepo, { ...repo, per_page: 2 }))).map(
    ({ data }) => data,
  );
  expect(pages.map(({ length }) => length)).toEqual([2, 2, 1]);
  expect(sorted(pages.flat(), titleOf)).toEqual(fiveNames);
});

step("a filter", async ({ rest: { issues } }) => {
  await open(issues, { title: "Loose fin", labels: ["bug"] });
  await issues.update({ ...(await open(issues)), state: "closed" });
  const found = async (filter: object) => sorted((await issues.listForRepo({ ...repo, ...filter })).data, titleOf);
  expect(await found({ state: "closed" })).toEqual(["Fuel leak"]);
  expect(await found({ state: "all" })).toEqual(["Fuel leak", "Loose fin"]);
  expect(await found({ state: "all", labels: "bug" })).toEqual(["Loose fin"]);
});

step("delete", async ({ rest: { issues } }) => {
  for (const name of ["bug", "idea"]) await issues.createLabel({ ...repo, name, color: "ff0000" });
  expect((await issues.deleteLabel({ ...repo, name: "bug" })).status).toBe(204);
  expect((await issues.listLabelsForRepo(repo)).data).toMatchObject([{ name: "idea" }]);
});

step("gone afterwards", async ({ rest: { issues } }) => {
  const issue = await open(issues);
  const comment = { ...repo, comment_id: (await issues.createComment({ ...issue, body: "Oops." })).data.id };
  await issues.deleteComment(comment);
  await expect(issues.getComment(comment)).rejects.toMatchObject({ status: 404 });
  expect((await issues.listComments(issue)).data).toEqual([]);
});

step("an action", async ({ rest: { issues } }) => {
  const issue = await open(issues);
  expect((await issues.get(issue)).data.locked).toBe(false);
  expect((await issues.lock(issue)).status).toBe(204);
  expect((await issues.get(issue)).data.locked).toBe(true);
  await expect(issues.lock({ ...repo, issue_number: 9999 })).rejects.toMatchObject({ status: 404 });
});
