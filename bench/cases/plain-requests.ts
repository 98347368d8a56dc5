import { deepEqual, ok } from "node:assert/strict";
import { send, sendJson } from "../support/http.js";
import { type Finding, rateFinding } from "../support/measure.js";
import { parcel, parcelArguments, plainDocument } from "../support/parcels.js";
import { serveBare, serveMinimal, serveMock, servePrism } from "../support/servers.js";
import { load, luaScript, warm } from "../support/wrk.js";

const records = 1000;

/** A different record each time. */
export async function plainRequests(): Promise<Finding[]> {
  const [mock, prism] = [await serveMock(parcelArguments(records)), await servePrism(plainDocument)];
  const body = (await send(`${mock.url}/parcels/501`)).toString();
  ok(body.includes("500 High Street"), body);
  const [bare, minimal] = [await serveBare({ body }), await serveMinimal(records)];
  const put = `, { ["Content-Type"] = "application/json" }, [==[${JSON.stringify(parcel(7))}]==]`;
  const findings: Finding[] = [];
  for (const [method, rest, goal] of [
    ["GET", "", 0.7],
    ["PUT", put, 0.5],
  ] as const) {
    const script = luaScript(
      `local count, requests = 0, {}
       function init()
         for id = 1, ${records} do requests[id] = wrk.format("${method}", "/parcels/" .. id${rest}) end
       end
       function request() count = count + 1; return requests[count % ${records} + 1] end`,
    );
    const rateAt = (url: string) => async () => (await load(url, ["-s", script])).rate;
    const rates = await warm({
      ours: rateAt(mock.url),
      bare: rateAt(bare.url),
      minimal: rateAt(minimal.url),
      prism: rateAt(prism.url),
    });
    findings.push(
      rateFinding(`${method}, beside a bare server`, rates.ours, rates.bare, goal),
      rateFinding(`${method}, beside a minimal validating server`, rates.ours, rates.minimal, goal),
      rateFinding(`${method}, beside Prism`, rates.ours, rates.prism, 1),
    );
  }
  deepEqual(await sendJson(`${mock.url}/parcels/501`), { id: 501, ...parcel(7) });
  return findings;
}
