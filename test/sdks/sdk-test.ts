import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test, type TestContext } from "vitest";
import { loadContract } from "../../generator/index.js";
import { type Mock, startMock } from "../../mock/index.js";
import { installedFolder } from "../support/outside.js";
import { guardConnections } from "./connection-guard.js";

export interface SdkSetup {
  package: string;
  /** The path of the vendor's contract. `folder` is where the SDKs are installed. */
  contract: (context: TestContext, folder: string) => string;
  /** Makes a client from the package's exports. It must take its address from `url`, and nothing from a default. */
  connect: (exports: any, url: URL) => any;
}

/** A `test` whose steps get the SDK's client, and an empty mock that is all it may connect to. */
export function sdkTest(setup: SdkSetup) {
  let starting: Promise<Mock> | undefined;
  afterAll(async () => (await starting)?.stop());

  return (name: string, step: (client: any) => Promise<void>) =>
    test(name, async (context) => {
      const folder = installedFolder(context, "LIVESPEC_SDKS");
      const path = setup.contract(context, folder);
      // These contracts take seconds to load, so a file's steps share one mock.
      starting ??= loadContract({ contract: path }).then(({ contract }) => startMock({ contract }));
      const mock = await starting;
      await mock.reset();

      const { refused, remove } = guardConnections(mock.url);
      context.onTestFinished(() => {
        remove();
        expect(refused, "connections to somewhere other than the mock").toEqual([]);
      });
      const file = createRequire(join(folder, "package.json")).resolve(setup.package);
      await step(setup.connect(await import(pathToFileURL(file).href), new URL(mock.url)));
    });
}

const mostItems = 50;

/** Everything that a paginator or a stream yields. It fails at once where that would never end. */
export async function collect(source: AsyncIterable<any>) {
  const items: any[] = [];
  for await (const item of source) {
    if (items.push(item) > mostItems) throw new Error(`There is no end after ${mostItems} items`);
  }
  return items;
}

/** Enough for three pages of two. */
export const fiveNames = ["ash", "birch", "cedar", "elm", "fir"];

export const sorted = (items: any[], valueOf: (item: any) => unknown) => items.map(valueOf).sort();
