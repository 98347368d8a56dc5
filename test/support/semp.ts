import { expect } from "vitest";
import { type MockOptions, startMock } from "livespec/semp";
import { type Api, apiAt } from "./api.js";

export type Answer = Awaited<ReturnType<Api["send"]>>;

/** A mock of the bundled contract with a client for each API. The caller stops it, so that a file can share one. */
export async function startSemp(options: MockOptions = {}) {
  const mock = await startMock(options);
  const config = apiAt(`${mock.url}/config`);
  let vpnCount = 0;
  return {
    mock,
    config,
    monitor: apiAt(`${mock.url}/monitor`),
    action: apiAt(`${mock.url}/action`),
    /** The path of a message VPN that no other test uses. */
    async newVpn() {
      const msgVpnName = `vpn${++vpnCount}`;
      dataOf(await config.post("/msgVpns", { msgVpnName }));
      return `/msgVpns/${msgVpnName}`;
    },
  };
}

export type Semp = Awaited<ReturnType<typeof startSemp>>;

/** The data of an answer that must be a success. */
export function dataOf({ status, body }: Answer) {
  expect({ status, error: body.meta?.error }).toEqual({ status: 200 });
  return body.data;
}

const statusNames: Record<number, string> = {
  6: "NOT_FOUND",
  10: "ALREADY_EXISTS",
  11: "INVALID_PARAMETER",
  14: "NOT_SUPPORTED",
  27: "PARSE_ERROR",
  89: "NOT_ALLOWED",
  228: "MISSING_PARAMETER",
  490: "CONFIGDB_OBJECT_DEPENDENCY",
  535: "INVALID_PATH",
};

/** The whole envelope of a failure (S10, S12, S41, S42). */
export function expectSempError({ status, body }: Answer, code: number, naming = "") {
  const error = { code, status: statusNames[code], description: expect.stringContaining(naming) };
  const request = { method: expect.any(String), uri: expect.stringMatching(/^http:\/\//) };
  expect({ status, body }).toEqual({ status: 400, body: { meta: { responseCode: 400, request, error } } });
}

/** The body of each page from `path` on. `between` runs before each later page is read. */
export async function pagesOf(api: Api, path: string, between?: (pageCount: number) => Promise<unknown>) {
  const pages = [];
  for (let next: string | undefined = path; next !== undefined;) {
    const answer = await api.get(next);
    dataOf(answer);
    pages.push(answer.body);
    next = answer.body.meta.paging?.nextPageUri.slice(api.url.length);
    if (next !== undefined) await between?.(pages.length);
  }
  return pages;
}
