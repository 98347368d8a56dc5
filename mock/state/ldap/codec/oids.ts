import type { RequestType } from "./requests.js";

export const oids = {
  pagedResults: "1.2.840.113556.1.4.319",
  manageDsaIt: "2.16.840.1.113730.3.4.2",
  assertion: "1.3.6.1.1.12",
  preRead: "1.3.6.1.1.13.1",
  postRead: "1.3.6.1.1.13.2",
  permissiveModify: "1.2.840.113556.1.4.1413",
  subentries: "1.3.6.1.4.1.4203.1.10.1",
  domainScope: "1.2.840.113556.1.4.1339",
  dontUseCopy: "1.3.6.1.1.22",
  syncRequest: "1.3.6.1.4.1.4203.1.9.1.1",
  syncState: "1.3.6.1.4.1.4203.1.9.1.2",
  syncDone: "1.3.6.1.4.1.4203.1.9.1.3",
  syncInfo: "1.3.6.1.4.1.4203.1.9.1.4",
  whoAmI: "1.3.6.1.4.1.4203.1.11.3",
  modifyPassword: "1.3.6.1.4.1.4203.1.11.1",
  cancel: "1.3.6.1.1.8",
  startTls: "1.3.6.1.4.1.1466.20037",
  noticeOfDisconnection: "1.3.6.1.4.1.1466.20036",
  allOperationalAttributes: "1.3.6.1.4.1.4203.1.5.1",
  absoluteFilters: "1.3.6.1.4.1.4203.1.5.3",
  attributesByClass: "1.3.6.1.4.1.4203.1.5.2",
  languageTags: "1.3.6.1.4.1.4203.1.5.4",
  languageRanges: "1.3.6.1.4.1.4203.1.5.5",
  modifyIncrement: "1.3.6.1.1.14",
} as const;

const onEntries: RequestType[] = ["search", "compare", "add", "modify", "delete", "modifyDn"];

/** The controls that are served, with the requests that each applies to. */
export const controlUses = new Map<string, readonly RequestType[]>([
  [oids.syncRequest, ["search"]],
  [oids.pagedResults, ["search"]],
  [oids.subentries, ["search"]],
  [oids.assertion, onEntries],
  [oids.preRead, ["modify", "delete", "modifyDn"]],
  [oids.postRead, ["add", "modify", "modifyDn"]],
  [oids.permissiveModify, ["modify"]],
  // These ask for what is always so here: no referrals, and no copies.
  [oids.manageDsaIt, [...onEntries, "bind", "extended", "abandon"]],
  [oids.domainScope, ["search"]],
  [oids.dontUseCopy, ["search", "compare"]],
]);
