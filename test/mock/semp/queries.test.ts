import { afterAll, describe, expect, test } from "vitest";
import { dataOf, expectSempError, pagesOf, startSemp } from "../../support/semp.js";

const numbered = Array.from({ length: 25 }, (_, index) => `q${index}`);
const named = (names: string[]) => names.map((queueName) => ({ queueName }));
const { mock, config, monitor } = await startSemp({
  fixtures: {
    "/msgVpns": [{ msgVpnName: "few" }, { msgVpnName: "many" }, { msgVpnName: "busy" }],
    "/msgVpns/few/queues": [
      { queueName: "a", maxTtl: 5, egressEnabled: true, spooledMsgCount: 3 },
      { queueName: "a.b", maxTtl: 10, owner: "x,y" },
      { queueName: "tmp/1", maxTtl: 9, owner: "7" },
      { queueName: "a".repeat(200), maxTtl: 0 },
    ],
    "/msgVpns/many/queues": named(numbered),
    "/msgVpns/busy/queues": named(numbered),
  },
});
afterAll(() => mock.stop());

const few = "/msgVpns/few/queues";
const many = "/msgVpns/many/queues";
const namesIn = (pages: any[]): string[] => pages.flatMap(({ data }) => data.map(({ queueName }: any) => queueName));

describe("select", () => {
  test.for([
    ["queueName,maxTtl", { queueName: "a", maxTtl: 5 }],
    ["*Name", { msgVpnName: "few", queueName: "a" }],
    ["maxMsg*,maxTtl,-*Usage", { maxMsgSize: 10_000_000, maxTtl: 5 }],
    ["eventBindCountThreshold", { eventBindCountThreshold: { setPercent: 80, clearPercent: 60 } }],
    ["eventBind*.set*", { eventBindCountThreshold: { setPercent: 80 } }],
    ["eventBind*,-eventBind*.setPercent", { eventBindCountThreshold: { clearPercent: 60 } }],
  ] as const)("S35 %s", async ([select, expected]) => {
    expect(dataOf(await config.get(`${few}/a?select=${select}`))).toEqual(expected);
    expect(dataOf(await config.patch(`${few}/a?select=${select}`, {}))).toEqual(expected);
    expect(dataOf(await config.get(`${few}?select=${select}&where=maxTtl==5`))).toEqual([expected]);
  });

  test("S35 S36 exclusions alone start from everything, and an empty select is ignored", async () => {
    const all = dataOf(await config.get(`${few}/a`));
    expect(dataOf(await config.get(`${few}/a?select=-maxTtl`))).toEqual({ ...all, maxTtl: undefined });
    expect(dataOf(await config.get(`${few}/a?select=`))).toEqual(all);
  });

  test("S35 256 names are the most", async () => {
    const get = (count: number) => config.get(`${few}/a?select=${Array(count).fill("maxTtl").join()}`);
    expect(dataOf(await get(256))).toEqual({ maxTtl: 5 });
    expectSempError(await get(257), 27, "256");
  });

  test.for(["colour", "-colour", "-maxTtl,queueName", "maxTt%3F", "maxTtl.x", "maxTtl,,owner", "spooledMsgCount"])(
    "S11 S36 S43 %s is refused, and the write with it",
    async (select) => {
      expectSempError(await config.get(`${few}?select=${select}`), 27);
      expectSempError(await config.patch(`${few}/a?select=${select}`, { maxTtl: 1 }), 27);
      expect(dataOf(await config.get(`${few}/a`)).maxTtl).toBe(5);
    },
  );
});

describe("where", () => {
  test.for([
    ["maxTtl==5", [5]],
    ["maxTtl!=5", [0, 9, 10]],
    ["maxTtl<9", [0, 5]],
    ["maxTtl<=9", [0, 5, 9]],
    ["maxTtl>9", [10]],
    ["maxTtl%3E%3D9", [9, 10]],
    ["egressEnabled==true", [5]],
    ["egressEnabled!=true", [0, 9, 10]],
    ["queueName==a", [5]],
    ["queueName==A", []],
    ["queueName==a.*", [10]],
    ["queueName==tmp%2F*", [9]],
    ["queueName!=tmp*,maxTtl>=5", [5, 10]],
    ["owner==x%2Cy", [10]],
    ["owner==7", [9]],
    [`queueName==${"*a".repeat(60)}b`, []],
  ] as const)("S3 S16 S37 %s", async ([where, ttls]) => {
    const answer = await config.get(`${few}?where=${where}&select=maxTtl`);
    expect(dataOf(answer).toSorted((a: any, b: any) => a.maxTtl - b.maxTtl)).toEqual(
      ttls.map((maxTtl) => ({ maxTtl })),
    );
    expect(answer.body.meta.count).toBe(ttls.length);
  });

  test("S37 monitor filters on state", async () => {
    expect(namesIn(await pagesOf(monitor, `${few}?where=spooledMsgCount>0`))).toEqual(["a"]);
  });

  test.for(["maxTtl", "maxTtl=5", "==5", "colour==red", "queueName>a", "maxTtl>many", "egressEnabled<true"])(
    "S37 S43 %s is refused",
    async (where) => expectSempError(await config.get(`${few}?where=${where}`), 27),
  );
});

describe("paging", () => {
  test.for([
    ["", [10, 10, 5]],
    ["?count=24", [24, 1]],
    ["?count=100", [25]],
  ] as const)("S16 S38 S39 the pages of queues%s hold %j", async ([query, sizes]) => {
    const pages = await pagesOf(config, many + query);
    expect(pages.map(({ data }) => data.length)).toEqual(sizes);
    expect(pages.map(({ meta }) => meta.count)).toEqual(sizes.map(() => 25));
    expect(namesIn(pages).sort()).toEqual(numbered.toSorted());
  });

  test.for(["0", "-1", "101", "1.5", "ten"])("S38 count=%s is refused", async (count) => {
    expectSempError(await config.get(`${many}?count=${count}`), 11, "count");
  });

  test("S38 a collection without paging comes whole", async () => {
    const remotes = "/msgVpns/few/bridges/b,auto/remoteMsgVpns";
    dataOf(await config.put("/msgVpns/few/bridges/b,auto", {}));
    for (const name of numbered.slice(0, 11)) dataOf(await config.put(`${remotes}/${name},v%3Ar,`, {}));
    expect((await pagesOf(config, remotes)).map(({ data }) => data.length)).toEqual([11]);
  });

  test("S39 cursorQuery leads where nextPageUri does, which keeps the other parameters", async () => {
    const path = `${many}?count=4&where=queueName==q1*,owner!=x%2Cy&select=queueName`;
    const pages = await pagesOf(config, path);
    expect(pages.map(({ data }) => data.length)).toEqual([4, 4, 3]);
    expect(pages.flatMap(({ data }) => data)).toEqual(named(namesIn(pages)));
    const cursor = encodeURIComponent(pages[0].meta.paging.cursorQuery);
    expect(dataOf(await config.get(`${path}&cursor=${cursor}`))).toEqual(pages[1].data);
  });

  test.for(["nonsense", "e30", "W10", "%00"])("S39 the cursor %s is refused", async (cursor) => {
    const { body } = await config.get(`${many}?cursor=${cursor}`);
    expect(body.meta).toMatchObject({ responseCode: 400, error: { description: expect.stringContaining("cursor") } });
  });

  test("S39 writes between pages neither repeat nor hide an object that stays", async () => {
    const busy = "/msgVpns/busy/queues";
    const order = namesIn(await pagesOf(config, busy));
    const pages = await pagesOf(config, `${busy}?count=5`, async (page) => {
      // The last one seen is what a cursor is most likely to hang on.
      if (page <= 2) dataOf(await config.delete(`${busy}/${order[page * 5 - 1]}`));
      dataOf(await config.put(`${busy}/${order[0]}`, { maxTtl: page }));
      dataOf(await config.patch(`${busy}/${order.at(-1)}`, { maxTtl: page }));
      for (const queueName of [`a${page}`, `z${page}`]) dataOf(await config.post(busy, { queueName }));
    });
    expect(namesIn(pages).filter((name) => name.startsWith("q"))).toEqual(order);
  });
});
