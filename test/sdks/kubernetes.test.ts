import { expect, onTestFinished } from "vitest";
import { corpusFile } from "../support/outside.js";
import { collect, fiveNames, sdkTest, sorted } from "./sdk-test.js";

const step = sdkTest({
  package: "@kubernetes/client-node",
  contract: (context) => corpusFile(context, "sdks/kubernetes/swagger.json"),
  connect: ({ KubeConfig, CoreV1Api, AppsV1Api, Watch }, { origin }) => {
    const config = new KubeConfig();
    // The client takes plain HTTP only with skipTLSVerify.
    config.loadFromClusterAndUser({ name: "mock", server: origin, skipTLSVerify: true }, { name: "me", token: "mock" });
    return { core: config.makeApiClient(CoreV1Api), apps: config.makeApiClient(AppsV1Api), watch: new Watch(config) };
  },
});

const namespace = "default";
const configMap = (name: string, labels = {}) => ({
  apiVersion: "v1",
  kind: "ConfigMap",
  metadata: { name, labels },
  data: { colour: "blue" },
});
const create = (core: any, name: string, labels = {}) =>
  core.createNamespacedConfigMap({ namespace, body: configMap(name, labels) });
const nameOf = ({ metadata }: any) => metadata.name;
const names = async (core: any, query = {}) =>
  sorted((await core.listNamespacedConfigMap({ namespace, ...query })).items, nameOf);

step("create", async ({ core }) => {
  expect(await create(core, "theme")).toMatchObject(configMap("theme"));
  await expect(create(core, "theme")).rejects.toMatchObject({ code: 409 });
});

step("read", async ({ core }) => {
  await create(core, "theme");
  await create(core, "flags");
  const read = await core.readNamespacedConfigMap({ namespace, name: "theme" });
  expect(read).toMatchObject({ metadata: { name: "theme", namespace }, data: { colour: "blue" } });
});

step("update", async ({ core }) => {
  const theme = { namespace, name: "theme" };
  await core.replaceNamespacedConfigMap({ ...theme, body: { ...(await create(core, "theme")), data: { size: "9" } } });
  await core.patchNamespacedConfigMap({ ...theme, body: [{ op: "add", path: "/data/font", value: "serif" }] });
  expect((await core.readNamespacedConfigMap(theme)).data).toEqual({ size: "9", font: "serif" });
});

step("list", async ({ core }) => {
  await create(core, "theme");
  await create(core, "flags");
  expect(await names(core)).toEqual(["flags", "theme"]);
});

step("a child", async ({ core }) => {
  for (const name of ["shop", "blog"]) await core.createNamespace({ body: { metadata: { name } } });
  await core.createNamespacedConfigMap({ namespace: "shop", body: configMap("theme") });
  expect(await names(core, { namespace: "shop" })).toEqual(["theme"]);
  expect(await names(core, { namespace: "blog" })).toEqual([]);
});

step("auto-pagination", async ({ core }) => {
  for (const name of fiveNames) await create(core, name);
  // The client has no paginator, so this is the loop that its users write.
  async function* listPages() {
    let _continue: string | undefined;
    do {
      const page = await core.listNamespacedConfigMap({ namespace, limit: 2, _continue });
      yield page.items;
      _continue = page.metadata?._continue;
    } while (_continue);
  }
  const pages = await collect(listPages());
  expect(pages.map(({ length }) => length)).toEqual([2, 2, 1]);
  expect(sorted(pages.flat(), nameOf)).toEqual(fiveNames);
});

step("a filter", async ({ core }) => {
  await create(core, "theme", { tier: "web" });
  await create(core, "flags", { tier: "db" });
  expect(await names(core, { labelSelector: "tier=web" })).toEqual(["theme"]);
  expect(await names(core, { fieldSelector: "metadata.name=flags" })).toEqual(["flags"]);
});

step("delete, and gone afterwards", async ({ core }) => {
  await create(core, "theme");
  await create(core, "flags");
  await core.deleteNamespacedConfigMap({ namespace, name: "theme" });
  await expect(core.readNamespacedConfigMap({ namespace, name: "theme" })).rejects.toMatchObject({ code: 404 });
  expect(await names(core)).toEqual(["flags"]);
});

step("an action", async ({ apps }) => {
  const [web, labels] = [{ namespace, name: "web" }, { app: "web" }];
  const template = { metadata: { labels }, spec: { containers: [{ name: "web", image: "web:1" }] } };
  const spec = { replicas: 1, selector: { matchLabels: labels }, template };
  await apps.createNamespacedDeployment({ namespace, body: { metadata: { name: "web" }, spec } });
  await apps.replaceNamespacedDeploymentScale({ ...web, body: { metadata: web, spec: { replicas: 3 } } });
  expect((await apps.readNamespacedDeploymentScale(web)).spec.replicas).toBe(3);
  expect((await apps.readNamespacedDeployment(web)).spec).toMatchObject({ ...spec, replicas: 3 });
});

step("a watch from a listing's version", async ({ core, watch }) => {
  await create(core, "old");
  const { resourceVersion } = (await core.listNamespacedConfigMap({ namespace })).metadata;
  await create(core, "new");
  const first = await new Promise((resolve, reject) => {
    const path = `/api/v1/namespaces/${namespace}/configmaps`;
    const watching = watch.watch(
      path,
      { resourceVersion },
      (_type: string, object: unknown) => resolve(object),
      reject,
    );
    onTestFinished(async () => (await watching).abort());
  });
  expect(first).toMatchObject({ metadata: { name: "new" } });
});

step("a stream", async ({ core, watch }) => {
  await create(core, "theme");
  const first = await new Promise((resolve, reject) => {
    const watching = watch.watch(
      `/api/v1/namespaces/${namespace}/configmaps`,
      {},
      (type: string, object: unknown) => resolve({ type, object }),
      (error: unknown) => reject(error ?? new Error("The watch ended with no event")),
    );
    onTestFinished(async () => (await watching).abort());
  });
  expect(first).toMatchObject({ type: "ADDED", object: { metadata: { name: "theme" } } });
});
