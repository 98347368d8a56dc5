import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { credentials, send, token } from "../support/http.js";
import { type Finding, interleave, type Sampler, timeFinding } from "../support/measure.js";
import { emptyCache, repoRoot, stop } from "../support/programs.js";
import { serveMock, servePrism, type Server, submanDocument } from "../support/servers.js";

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

export async function start(): Promise<Finding[]> {
  const path = "/realm/example.org";
  const { ours, prism } = await interleave({
    ours: untilAnswer(() => serveMock(["subman"], emptyCache()), path, token),
    prism: untilAnswer(() => servePrism(submanDocument), path, token),
  });
  return [timeFinding("Start to first answer, SubMan, beside Prism", ours, prism, 0.25)];
}

export async function startVendor(): Promise<Finding[]> {
  const folder = join(process.env.LIVESPEC_CORPUS ?? join(repoRoot, "../shared/corpus"), "semp-config");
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
