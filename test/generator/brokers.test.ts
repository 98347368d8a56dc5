import { existsSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../generator/index.js";
import { contractBroker } from "../../runtime/brokers/index.js";
import { compile } from "../support/compile.js";
import { brokerMock, depotContract, depotDocuments, Inbox } from "../support/depot.js";
import { freePort } from "../support/processes.js";
import { createProject } from "../support/project.js";

async function generated(documents: object = depotDocuments) {
  const project = createProject();
  await generate({ ...documents, out: project.path("api") });
  return project;
}

test("brokers.ts is written only for a contract with channels on a broker", async () => {
  expect(existsSync((await generated({ openapi: depotDocuments.openapi })).path("api/brokers.ts"))).toBe(false);
});

test("the adapters are typed, and fit Senders and Receivers", async () => {
  const project = await generated();
  project.write(
    "use.ts",
    `import { connectBroker } from "./api/brokers.js";
    import type { Receivers, Senders } from "./api/messages.js";
    export async function use(url: string, receivers: Receivers): Promise<Senders> {
      await connectBroker(url, { receivers });
      const { senders } = await connectBroker(url, {
        receivers: {
          tare: ({ offset }, { scale }, { address }) => offset.toFixed() + scale.length + address,
          quote: ({ zone }, { reply }) => reply({ zone, cents: 1 }),
        },
      });
      await senders.weighed({ load: 1 }, { scale: "a" }, { headers: { shift: 1 } });
      // @ts-expect-error the load is a number
      await senders.weighed({ load: "1" }, { scale: "a" });
      // @ts-expect-error the scale is needed
      await senders.weighed({ load: 1 });
      return senders;
    }`,
  );
  expect(await compile(project, {}, ["use.ts"])).toBe("");
});

test("messages.ts bundles for a browser, and validates without Node", async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [(await generated()).path("api/messages.ts")],
    ...{ bundle: true, platform: "browser", globalName: "messages", logLevel: "error" },
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((file) => /fastify|mqtt/.test(file))).toEqual([]);
  const verdicts =
    "[{ text: 'a' }, { text: 1 }].map((each) => Object.values(messages.validators).some(({ is }) => is(each)))";
  expect(runInNewContext(`${outputFiles[0].text};${verdicts}.join()`, { URL })).toBe("true,false");
});

test("the adapters validate both ways, also on MQTT 3.1.1", async () => {
  const { mock, contract, emit, logged } = await brokerMock({ mqttPort: 0, live: true });
  const heard = new Inbox<unknown[]>();
  const errors = new Inbox<unknown>();
  // The application's own contract is stricter than the mock's.
  const strict = structuredClone(contract);
  const { messages } = strict.channels.find(({ address }) => address === "tare/{scale}")!;
  (strict.schemas[messages[0].schemaName] as any).properties.offset.minimum = 0;
  const receivers = { tare: (...args: unknown[]) => heard.add(args) };
  const broker = await contractBroker(strict, mock.mqttUrl!, { receivers, onError: errors.add } as object);
  onTestFinished(broker.close);
  const senders: any = broker.senders;

  for (const offset of [-1, 1]) await emit({ channel: "tare/north", payload: { offset } });
  expect(await heard.next()).toMatchObject([{ offset: 1 }, { scale: "north" }, { address: "tare/north" }]);
  expect(String(errors.all)).toContain("Not a valid message on tare/north: payload.offset");

  await expect(senders.weighed({ load: -1 }, { scale: "a" })).rejects.toThrow("payload.load");
  await expect(senders.weighed({ load: 1 }, {})).rejects.toThrow("parameters.scale is required");
  await expect(senders.weighed({ load: 1 }, { scale: "a" }, { headers: { shift: "x" } })).rejects.toThrow(
    "headers.shift",
  );
  await senders.say({ text: "hi" });
  expect(await logged("message")).toMatchObject({ url: "chat", status: 200 });
  await broker.close();
  await expect(senders.say({ text: "late" })).rejects.toThrow("closed");
});

test("connecting rejects when the broker is not there", async () => {
  const url = `amqp://127.0.0.1:${await freePort()}`;
  await expect(contractBroker(await depotContract(), url)).rejects.toThrow(`Cannot use the broker ${url}`);
});
