import { match } from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { credentials, open, send, token } from "../support/http.js";
import { type Finding, interleave, median, type Sampler, secondsOf, timeFinding } from "../support/measure.js";
import { parcelArguments, plainDocument } from "../support/parcels.js";
import { emptyCache, repoRoot, stop } from "../support/programs.js";
import { serveMock, servePrism, type Server, submanDocument } from "../support/servers.js";

const corpus = process.env.LIVESPEC_CORPUS ?? join(repoRoot, "../shared/corpus");

function untilAnswer(launch: () => Promise<Server>, path: string, authorization: string): Sampler {
  return async () => {
    const startedAt = performance.now();
    const { url, child } = await launch();
    JSON.parse((await send(url + path, { headers: { authorization } })).toString());
    const seconds = (performance.now() - startedAt) / 1000;
    await stop(child);
    return seconds;
  };
}

export async function plainStart(): Promise<Finding[]> {
  const args = parcelArguments(1000);
  const { ours, prism } = await interleave({
    ours: untilAnswer(() => serveMock(args, emptyCache()), "/parcels/1", token),
    prism: untilAnswer(() => servePrism(plainDocument), "/parcels/1", token),
  });
  return [timeFinding("Start to first answer, beside Prism", ours, prism, 0.25)];
}

export async function firstWrite(): Promise<Finding[]> {
  const document = join(corpus, "sdks/stripe/spec3.yaml");
  if (!existsSync(document)) {
    console.error("Skipped: Stripe's document is not at $LIVESPEC_CORPUS/sdks/stripe/spec3.yaml.");
    return [];
  }
  const starts: number[] = [];
  const { write } = await interleave({
    async write() {
      const startedAt = performance.now();
      const { url, child } = await serveMock([document], emptyCache());
      starts.push((performance.now() - startedAt) / 1000);
      const seconds = await secondsOf(async () => {
        const response = await open(`${url}/v1/customers`, { method: "POST", form: "name=Ann" });
        match(await text(response), /"name":"Ann"/);
      });
      await stop(child);
      return seconds;
    },
  });
  return [timeFinding("First write on Stripe's contract, over its cold start", write, median(starts), 0.05)];
}

export async function start(): Promise<Finding[]> {
  const path = "/realm/example.org";
  const { ours, prism } = await interleave({
    ours: untilAnswer(() => serveMock(["subman"], emptyCache()), path, token),
    prism: untilAnswer(() => servePrism(submanDocument), path, token),
  });
  return [timeFinding("Start to first answer, SubMan, beside Prism", ours, prism, 0.25)];
}

export async function startVendor(): Promise<Finding[]> {
  const folder = join(corpus, "semp-config");
  const name = existsSync(folder) ? readdirSync(folder).find((each) => each.endsWith(".json")) : undefined;
  if (name === undefined) {
    console.error("Skipped: Solace's SEMP config document is not in $LIVESPEC_CORPUS/semp-config.");
    return [];
  }
  const document = join(folder, name);
  const { ours, prism } = await interleave({
    ours: untilAnswer(() => serveMock([document], emptyCache()), "/SEMP/v2/config/msgVpns/default", credentials),
    prism: untilAnswer(() => servePrism(document), "/msgVpns/default", credentials),
  });
  return [timeFinding("Start to first answer, Solace's SEMP config, beside Prism", ours, prism, 0.35)];
}
