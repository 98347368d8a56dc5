import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { promisify } from "node:util";
import ldapjs from "ldapjs";
import { expect, onTestFinished, test, type TestContext } from "vitest";
import { summary } from "../support/api.js";
import { createCertificate } from "../support/certificate.js";
import { admin, asAdmin, ldapAt, realmDn, subscriberDn, suffix } from "../support/ldap.js";
import { requireProgram, requirePython } from "../support/outside.js";
import { type RunOptions, runProgram, startProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSubman, subscribers } from "../support/subman.js";

const realms = `ou=realm,${suffix}`;

async function start(context: TestContext, options = {}) {
  requireProgram(context, "ldapsearch");
  const api = await startSubman(options);
  return {
    api,
    run: (tool: string, args: string[], more?: RunOptions) =>
      runProgram(tool, [...asAdmin(api.mock.ldapUrl), ...args], more),
  };
}

test("ldapsearch syncs once, and resumes from its cookie", async (context) => {
  const { api, run } = await start(context);
  const first = await run("ldapsearch", ["-b", realms, "-s", "one", "-E", "!sync=ro"]);
  expect(first.stdout.match(/UUID \S+ added/g)).toHaveLength(2);
  await api.patch("/realm/example.org", { description: "Changed" });
  const second = await run("ldapsearch", [
    "-b",
    realms,
    "-s",
    "one",
    "-E",
    `!sync=ro/${/# cookie: (\S+)/.exec(first.stdout)![1]}`,
  ]);
  expect([second.code, second.stdout.match(/^description: .*/gm)]).toEqual([0, ["description: Changed"]]);
});

test("R14 ldapmodrdn to another parent is delete on one stream and add on the other", async (context) => {
  const { api, run } = await start(context);
  const [from, to] = [await api.live(subscribers), await api.live("/realm/business.example.org/subscriber")];
  expect(
    (
      await run("ldapmodrdn", [
        "-s",
        `ou=subscriber,id=business.example.org,${realms}`,
        subscriberDn,
        "subscriberId=1001+serviceId=fixedLine",
      ])
    ).code,
  ).toBe(0);
  expect(summary([...(await from.take(1)), ...(await to.take(1))])).toEqual([
    "delete 1001+fixedLine",
    "add 1001+fixedLine",
  ]);
});

test("ldapmodify, ldapcompare, ldapwhoami and a recursive ldapdelete", async (context) => {
  const { api, run } = await start(context);
  const input = `dn: cn=a\\+b,${suffix}\nchangetype: add\nobjectClass: inetOrgPerson\nsn: x\nuidNumber: 9\n\ndn: CN=A\\2Bb,${suffix}\nchangetype: modify\nadd: jpegPhoto\njpegPhoto:: /9gA\n-\nincrement: uidNumber\nuidNumber: 1\n`;
  expect((await run("ldapmodify", [], { input })).code).toBe(0);
  expect(
    (
      await run("ldapsearch", [
        "-LLL",
        "-b",
        suffix,
        "(&(jpegPhoto=\\ff\\d8\\00)(uidNumber>=9))",
        "jpegphoto",
        "uidNumber",
      ])
    ).stdout,
  ).toBe(`dn: cn=a\\2Bb,${suffix}\nuidNumber: 10\njpegPhoto:: /9gA\n\n`);
  expect((await run("ldapcompare", [subscriberDn, "serviceStatus:enabled"])).stdout).toBe("TRUE\n");
  expect((await run("ldapwhoami", [])).stdout).toBe(`dn:${admin}\n`);
  expect((await run("ldapdelete", ["-r", realmDn])).stderr).toBe("");
  expect(await api.ids("/realm")).toEqual(["business.example.org"]);
});

test("paging, size limits, the root DSE and the subschema entry", async (context) => {
  const { run } = await start(context);
  const search = async (...args: string[]) => run("ldapsearch", ["-LLL", "-o", "ldif-wrap=no", ...args]);
  const dns = ({ stdout }: { stdout: string }) => stdout.match(/^dn: .*/gm);
  expect(dns(await search("-b", suffix, "-E", "!pr=7/noprompt"))).toEqual(dns(await search("-b", suffix)));
  const limited = await search("-b", suffix, "-z", "3");
  expect([limited.code, dns(limited)?.length]).toEqual([4, 3]);
  expect((await search("-b", "", "-s", "base", "+")).stdout).toMatch(
    /namingContexts: dc=example,dc=org\n.*supportedControl: 1.3.6.1.4.1.4203.1.9.1.1/s,
  );
  expect((await search("-b", "cn=subschema", "-s", "base", "objectClasses")).stdout).toMatch(
    /NAME 'top'.*NAME 'livespecSubscriber'/s,
  );
});

test("a dump by ldapsearch loads as fixtures", async (context) => {
  const { api, run } = await start(context);
  await api.patch(`${subscribers}/1001+voice`, { statusReason: "", extra: { a: [] } });
  const copy = await startSubman({
    fixtures: createProject().write("dump", (await run("ldapsearch", ["-b", suffix, "*", "+"])).stdout),
  });
  const everything = async ({ mock }: typeof api) => new Set(await (await ldapAt(mock.ldapUrl)).entries(suffix));
  expect(await everything(copy)).toEqual(await everything(api));
});

test("a certificate gives LDAPS, StartTLS and HTTPS", async (context) => {
  const { tlsCert, tlsKey } = await createCertificate(context);
  const { api } = await start(context, { tlsCert, tlsKey });
  for (const args of [[...asAdmin(api.mock.ldapUrl), "-ZZ"], asAdmin(api.mock.ldapUrl.replace("ldap:", "ldaps:"))]) {
    expect(await runProgram("ldapwhoami", args, { env: { LDAPTLS_CACERT: tlsCert } })).toMatchObject({
      code: 0,
      stdout: `dn:${admin}\n`,
    });
  }
  const [response] = await once(get(`${api.url}/realm/example.org`, { ca: readFileSync(tlsCert) }), "response");
  expect(JSON.parse((await response.toArray()).join("")).serviceProfile).toMatch(/^https:\/\/127/);
  await expect(startSubman({ tlsCert: tlsKey, tlsKey })).rejects.toThrow("not a PEM certificate");
});

test.for([0, 100])(
  "python-ldap's SyncreplConsumer follows and resumes, with a log of %i",
  async (logLength, context) => {
    const python = await requirePython(context);
    const api = await startSubman({ logLength });
    const state = createProject().path("replica.json");
    const consumer = (mode: string) =>
      startProgram(python, [join(import.meta.dirname, "sync_consumer.py"), api.mock.ldapUrl, realms, state, mode]);
    await consumer("refreshOnly").exited;
    await api.delete("/realm/business.example.org?prune=1");
    await api.rename("/realm/example.org", "a");
    expect((await consumer("refreshOnly").exited).stderr).toBe("");
    expect(Object.values(JSON.parse(readFileSync(state, "utf8")).dns)).toEqual([`id=a,${realms}`]);

    const live = consumer("refreshAndPersist");
    await live.waitFor(/refreshed/);
    await api.rename("/realm/a", "b");
    await api.delete("/realm/b?prune=1");
    expect((await live.waitFor(/.*delete.*\n/s))[0]).toBe(`refreshed\nentry id=b,${realms}\ndelete id=b,${realms}\n`);
  },
);

test("the ldapjs client binds, adds and searches", async () => {
  const api = await startSubman();
  const client = ldapjs.createClient({ url: api.mock.ldapUrl }).on("error", () => undefined);
  onTestFinished(() => client.destroy());
  const call = (method: string, ...args: unknown[]) => promisify(client[method]).apply(client, args);
  await call("bind", admin, "secret");
  await call("add", `id=new,${realms}`, { objectClass: "livespecRealm", description: "From ldapjs" });
  const [entry] = await once(
    await call("search", realms, { scope: "one", filter: "(description=from*)" }),
    "searchEntry",
  );
  expect([entry.pojo.objectName, (await api.get("/realm/new")).body.description]).toEqual([
    `id=new,${realms}`,
    "From ldapjs",
  ]);
});
