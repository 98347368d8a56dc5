import { expect, test, vi } from "vitest";
import { Directory } from "../../mock/state/directory/directory.js";
import { rdnOf } from "../../mock/state/directory/dn.js";
import { childrenOf, dnTextOf } from "../../mock/state/directory/entry.js";
import { SyncEngine } from "../../mock/state/sync/sync-engine.js";
import { startSubman } from "../support/subman.js";

const id = (value: string) => rdnOf(["id", value]);

test.for([
  [
    "/realm/example.org/subscriber/1001+fixedLine",
    "serviceId=fixedLine+subscriberId=1001,ou=subscriber,id=example.org,ou=realm",
  ],
  ["/realm/a,b+c=d%5C%20", "id=a\\2Cb\\2Bc\\3Dd\\5C\\20,ou=realm"],
])("%s has the DN %s", async ([path, dn]) => {
  const { store } = (await startSubman()).mock;
  expect(store.directory.format(store.tree.parse(path)!.dn)).toBe(`${dn},dc=example,dc=org`);
});

test("a write that fails part-way leaves no trace", () => {
  const directory = new Directory();
  const root = directory.find([])!;
  const [a, b] = directory.write((transaction) => ["a", "b"].map((name) => transaction.add(root, id(name), { name })));
  const { head } = directory.log;
  const listener = vi.fn();
  directory.onCommit(listener);

  const failing = () =>
    directory.write((transaction) => {
      transaction.modify(a, { name: "changed" });
      transaction.relocate(b, a, id("c"), {});
      transaction.add(root, id("b"), {});
      transaction.remove(a);
    });
  expect(failing).toThrow("has children");
  expect(childrenOf(root).map(({ entry }) => entry)).toEqual([a.entry, b.entry]);
  expect(childrenOf(a)).toEqual([]);
  expect(directory.log.head).toBe(head);
  expect(listener).not.toHaveBeenCalled();
});

test("a snapshot shows the tree as it was, and the log keeps both states", () => {
  const directory = new Directory();
  const root = directory.find([])!;
  const child = directory.write((transaction) =>
    transaction.add(transaction.add(root, id("a"), {}), id("x"), { n: 1 }),
  );
  const then = directory.log.head;
  directory.write((transaction) => {
    transaction.modify(child, { n: 2 });
    transaction.relocate(child.parent!, root, id("b"), {});
  });
  const dns = (position?: number) =>
    [...directory.at(position).select([], "sub")].map((each) => dnTextOf(each).split(",dc=")[0]);
  expect(dns(then)).toEqual(["dc=example", "id=a", "id=x,id=a"]);
  expect(dns()).toEqual(["dc=example", "id=b", "id=x,id=b"]);
  const change = directory.log.next(then)!;
  expect([change.before?.entry.attributes, change.after?.entry.attributes]).toEqual([{ n: 1 }, { n: 2 }]);
  expect(change.after!.entry.csn).toBeGreaterThan(child.entry.csn);
});

test("a write wakes only the feeds whose scope it touches", () => {
  const directory = new Directory();
  const engine = new SyncEngine(directory);
  const [a] = directory.write((transaction) =>
    ["a", "b"].map((name) => transaction.add(directory.find([])!, id(name), {})),
  );
  const woken: string[] = [];
  for (const scope of ["base", "one", "sub"] as const) {
    for (const base of [[], [id("a")], [id("b")]]) {
      const note = () => woken.push(`${scope} ${base[0]?.text ?? "root"}`);
      engine.watch({ base, scope, matches: () => true, splitsRenames: true }, note, new AbortController().signal);
    }
  }
  directory.write((transaction) => transaction.add(a, id("x"), {}));
  expect(woken.sort()).toEqual(["one id=a", "sub id=a", "sub root"]);
});
