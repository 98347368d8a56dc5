import { equal } from "node:assert/strict";
import { credentials, send, sendJson } from "../support/http.js";
import { figure, type Finding, interleave, type Sampler, secondsOf } from "../support/measure.js";
import { parcelArguments } from "../support/parcels.js";
import { fixturesFile, stopAll } from "../support/programs.js";
import { type Server, serveMock } from "../support/servers.js";

const [few, many] = [1000, 100_000];
const asAdmin = { headers: { authorization: credentials } };

interface Dialect {
  mockArguments: (size: number) => string[];
  listKey: string;
  /** By what they show, the paths of pages in a collection of some size. */
  pages: Record<string, (size: number, url: string) => string | Promise<string>>;
  /** A path that changes a record, and the PATCH's media type. */
  record: [path: string, type: string];
}

const numbered = <T>(size: number, make: (name: string, index: number) => T): T[] =>
  Array.from({ length: size }, (_, index) => make(String(index).padStart(6, "0"), index));
const queues = "/SEMP/v2/config/msgVpns/default/queues";

const dialects: Record<string, Dialect> = {
  plain: {
    mockArguments: parcelArguments,
    listKey: "items",
    pages: {
      first: () => "/parcels?limit=20",
      last: (size) => `/parcels?limit=20&offset=${size - 20}`,
      "filtered, sorted and deep": (size) => `/parcels?limit=20&status=sent&sort=-recipient&offset=${size / 4}`,
    },
    record: ["/parcels/2", "application/json"],
  },
  Ditto: {
    mockArguments: (size) => {
      const things = numbered(size, (name, index) => ({
        thingId: `a:${name}`,
        attributes: { odd: index % 2, rank: -index },
      }));
      return ["ditto", "--fixtures", fixturesFile({ "/things": things })];
    },
    listKey: "items",
    pages: {
      "filtered, sorted and deep": (size) =>
        `/api/2/search/things?filter=eq(attributes/odd,1)&option=sort(-attributes/rank),limit(${size / 4},20)`,
    },
    record: ["/api/2/things/a:000001", "application/merge-patch+json"],
  },
  SEMP: {
    mockArguments: (size) => {
      const all = numbered(size, (queueName, index) => ({ queueName, egressEnabled: index % 2 === 0 }));
      return [
        "semp",
        "--fixtures",
        fixturesFile({ "/msgVpns": [{ msgVpnName: "default" }], "/msgVpns/default/queues": all }),
      ];
    },
    listKey: "data",
    pages: {
      "filtered and deep": async (size, url) => {
        let next = `${url}${queues}?count=20&where=egressEnabled==true`;
        for (let page = 0; page < size / 100; page++)
          next = (await sendJson<{ meta: { paging: { nextPageUri: string } } }>(next, asAdmin)).meta.paging.nextPageUri;
        return next.slice(url.length);
      },
    },
    record: [`${queues}/000002`, "application/json"],
  },
};

/** A write to the collection comes before each page, so that no page can simply be the last one again. */
export async function pages(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, { mockArguments, listKey, pages: paths, record }] of Object.entries(dialects)) {
    const [small, large] = [await serveMock(mockArguments(few)), await serveMock(mockArguments(many))];
    for (const [page, pathOf] of Object.entries(paths)) {
      const samplerFor = async ({ url }: Server, size: number): Promise<Sampler> => {
        const path = await pathOf(size, url);
        equal((await sendJson<Record<string, unknown[]>>(url + path, asAdmin))[listKey]?.length, 20);
        return async () => {
          await send(url + record[0], {
            method: "PATCH",
            body: {},
            headers: { ...asAdmin.headers, "content-type": record[1] },
          });
          return secondsOf(() => send(url + path, asAdmin));
        };
      };
      const seconds = await interleave(
        { small: await samplerFor(small, few), large: await samplerFor(large, many) },
        501,
      );
      findings.push({
        work: `A page of 20 among 100,000 over one among 1,000: ${name}, ${page}`,
        figures: `${figure(seconds.large * 1000)}, ${figure(seconds.small * 1000)} ms`,
        value: seconds.large / seconds.small,
        goal: { atMost: 2 },
      });
    }
    if (name === "plain") findings.push(await longestWaitInListing(large));
    await stopAll();
  }
  return findings;
}

async function longestWaitInListing({ url }: Server): Promise<Finding> {
  const state = { isOver: false, longest: 0 };
  const listing = secondsOf(() => send(`${url}/parcels?sort=email`)).finally(() => (state.isOver = true));
  while (!state.isOver) state.longest = Math.max(state.longest, await secondsOf(() => send(`${url}/parcels/1`)));
  const seconds = await listing;
  return {
    work: "Longest wait of a GET while 100,000 records are sorted and listed, over that listing's time",
    figures: `${figure(state.longest * 1000)} ms, ${figure(seconds)} s`,
    value: state.longest / seconds,
    goal: { atMost: 0.1 },
  };
}
