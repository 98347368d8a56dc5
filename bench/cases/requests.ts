import { deepEqual, equal, ok } from "node:assert/strict";
import { send, sendJson } from "../support/http.js";
import { type Finding, rateFinding } from "../support/measure.js";
import { serveBare, serveMock, servePrism, submanDocument } from "../support/servers.js";
import { collectionPath, idOf, mockArguments, subscriber } from "../support/subscribers.js";
import { connections, load, luaScript, warm } from "../support/wrk.js";

const records = 1000;

export async function reads(): Promise<Finding[]> {
  const path = `${collectionPath}/${idOf(500)}`;
  const [mock, prism] = [await serveMock(mockArguments(records)), await servePrism(submanDocument)];
  const body = (await send(mock.url + path)).toString();
  ok(body.includes('"Order 500"'), body);
  const bare = await serveBare({ body });
  const eachRecord = luaScript(
    `local count, requests = 0, {}
     function init()
       for index = 1, ${records} do
         requests[index] = wrk.format("GET", "${collectionPath}/" .. (9999999 + index) .. "+fixedLine")
       end
     end
     function request() count = count + 1; return requests[count % ${records} + 1] end`,
  );
  const rateAt = (url: string, args?: string[]) => async () => (await load(url + path, args)).rate;
  const rates = await warm({
    ours: rateAt(mock.url, ["-s", eachRecord]),
    prism: rateAt(prism.url),
    bare: rateAt(bare.url),
  });
  equal((await send(mock.url + path)).toString(), body);
  return [
    rateFinding("SubMan: GET of 1,000 records in turn, beside Prism", rates.ours, rates.prism, 20),
    rateFinding("SubMan: GET of 1,000 records in turn, beside a bare server", rates.ours, rates.bare, 0.6),
  ];
}

export async function writes(): Promise<Finding[]> {
  const [mock, prism] = [await serveMock(mockArguments(records)), await servePrism(submanDocument)];
  const { id, ...fields } = subscriber(records);
  // Each connection's requests are sent in order, but not those of different ones, so no write builds on another.
  const script = luaScript(
    `local count, round = 0
     function init(args) round = args[1]; wrk.headers["Content-Type"] = "application/json" end
     function request()
       count = count + 1
       local existing = "${collectionPath}/" .. (10000000 + count % ${records}) .. "+fixedLine"
       if count % 3 == 0 then return wrk.format("PUT", existing, nil, [==[${JSON.stringify(fields)}]==]) end
       if count % 3 == 1 then return wrk.format("PATCH", existing, nil, '{"statusReason":"Round ' .. round .. '"}') end
       local body = [==[${JSON.stringify({ id, ...fields })}]==]
       return wrk.format("POST", "${collectionPath}", nil, (body:gsub("%d+", round .. "-" .. count, 1)))
     end`,
  );
  let [round, answered] = [0, 0];
  const rates = await warm({
    ours: async () => {
      const { rate, count } = await load(mock.url, ["-s", script, "--", String(++round)]);
      answered += count;
      return rate;
    },
    prism: async () => (await load(prism.url, ["-s", script, "--", "0"])).rate,
  });
  const listing = await sendJson<{ id: string }[]>(mock.url + collectionPath);
  ok(Math.abs(listing.length - records - answered / 3) <= round * connections, "a third of the writes must be stored");
  deepEqual(listing.at(-1), await sendJson(`${mock.url}${collectionPath}/${listing.at(-1)?.id ?? ""}`));
  return [rateFinding("SubMan: POST, PUT and PATCH, beside Prism", rates.ours, rates.prism, 10)];
}
