import { expect, onTestFinished, test, vi } from "vitest";
import type { Filter } from "../../../mock/state/ldap/codec/filter.js";
import { syncRequestControl } from "../../../mock/state/ldap/codec/sync-messages.js";
import { LdapClient, searchFor } from "../../../mock/state/upstream/ldap-client.js";
import { codeOf } from "../../support/ldap.js";
import { acme, branches, people, person, startPeople } from "../../support/people.js";
import { createProject } from "../../support/project.js";

/** It takes milliseconds for each entry, and matches none. */
const costly: Filter = {
  kind: "or",
  filters: Array.from({ length: 9000 }, (_, index) => ({ kind: "equal", attribute: "name", value: `x${index}` })),
};

async function start() {
  const ldif = [branches, ...Array.from({ length: 450 }, (_, index) => person(`p${index}`))].join("\n");
  const { mock, ldap } = await startPeople({ fixtures: createProject().write("many.ldif", ldif) });
  const client = new LdapClient(new URL(mock.ldapUrl));
  onTestFinished(() => client.close());
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  /** Requests on one connection start in order, so those before it have begun when this is answered. */
  const roundTrip = () => client.send(searchFor(acme, "base", []));
  return { client, ldap, roundTrip };
}

const slow = { ...searchFor(acme, "sub", []), filter: costly };
const sync = (persists: boolean) => [syncRequestControl({ persists })];

test.for([
  { what: "its own limit", timeLimit: 2, endsAfter: 2, controls: [] },
  { what: "the server's limit", timeLimit: 0, endsAfter: 3600, controls: [] },
  { what: "the server's, if it asks for more", timeLimit: 2 ** 31 - 1, endsAfter: 3600, controls: sync(false) },
  { what: "its own limit, in a persistent search's refresh", timeLimit: 2, endsAfter: 2, controls: sync(true) },
])("a slow search lets other requests pass, and ends at $what", async ({ timeLimit, endsAfter, controls }) => {
  const { client, roundTrip } = await start();
  const ended = client.send({ ...slow, timeLimit }, { isEndless: true, controls }).catch((error) => error);
  await roundTrip();
  vi.advanceTimersByTime(endsAfter * 1000);
  expect(await ended).toMatchObject({ code: 3, message: expect.stringContaining(`${endsAfter} s`) });
});

test.for([0, 1])("a persistent search with the time limit %i goes on after its refresh", async (timeLimit) => {
  const { client, ldap, roundTrip } = await start();
  const seen: string[] = [];
  const request = { ...searchFor(people, "base", []), timeLimit };
  void codeOf(
    client.send(request, { isEndless: true, controls: sync(true), onResponse: ({ kind }) => void seen.push(kind) }),
  ).catch(() => undefined);
  while (seen.length < 2) await roundTrip();
  vi.advanceTimersByTime(7200_000);
  await ldap.change(people, "replace", "description", "later");
  await roundTrip();
  expect(seen).toEqual(["entry", "intermediate", "entry"]);
});
