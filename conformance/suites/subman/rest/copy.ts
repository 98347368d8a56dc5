import { check, on } from "../define-check.js";
import { expectDistinctUuids } from "../expectations.js";
import type { OwnRecord } from "../own-record.js";
import { subscribe } from "../subscription.js";
import { createDescendants, identityFields, literally, reserve, sureFields } from "./attempts.js";
import {
  expectAnswer,
  expectFields,
  expectLocation,
  expectThat,
  expectUnchanged,
  objectIn,
  refusals,
} from "./expect.js";
import { urlOf } from "./link-targets.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

const from = (source: OwnRecord): string => `?copy_uri=${literally(urlOf(source))}`;

export const copyChecks = [
  check("rest/copy", restRules.copy, on.collections, async ({ collection }) => {
    const [source, copy] = [await collection.create(), await reserve(collection)];
    const identity = identityFields(collection, copy.identity);
    expectLocation(
      collection,
      await expectAnswer(collection, ["create", collection.path + from(source), identity], 201),
      copy.path,
    );

    await copy.read();
    expectFields(copy.state, { ...sureFields(collection, source.state), ...identity });
    await expectUnchanged(source);
    const stream = await subscribe(collection);
    expectDistinctUuids(stream, [stream.present(source), stream.present(copy)]);
  }),

  check("rest/copy-over", restRules.copy, having.optionalField, async ({ collection }, { name, type }) => {
    const source = await collection.create();
    if (type === "boolean") await source.update();
    for (const isSourceBare of [false, true]) {
      if (isSourceBare) await source.unset();
      for (const role of ["replace", "update"] as const) {
        const target = await collection.create();
        // PATCH keeps a field that the source lacks, and PUT does not.
        const kept = role === "update" && !Object.hasOwn(source.state, name) ? { [name]: target.state[name] } : {};
        await expectAnswer(collection, [role, target.path + from(source), {}], 200);
        await target.read();
        expectFields(target.state, {
          ...sureFields(collection, source.state),
          ...kept,
          ...identityFields(collection, target.identity),
        });
      }
    }
  }),

  check("rest/copy-type", restRules.copyType, on.nested, async ({ collection }) => {
    const record = await collection.create();
    await expectAnswer(collection, ["update", record.path + from(collection.parent ?? record), {}], refusals);
    await expectUnchanged(record);
  }),

  check("rest/copy-recursive", restRules.copyRecursive, having.children, async ({ collection, session }) => {
    const source = await collection.create();
    const descendants = await createDescendants(source);
    for (const option of ["", "&copy_recursive=true"]) {
      const copy = await reserve(collection);
      session.ledger.enterMove(source.path, copy.path);
      const body = identityFields(collection, copy.identity);
      await expectAnswer(collection, ["create", collection.path + from(source) + option, body], 201);

      for (const { home, path, state } of descendants) {
        const copied = copy.path + path.slice(source.path.length);
        if (option) expectFields(objectIn(await expectAnswer(home, ["read", copied], 200)), sureFields(home, state));
        else expectThat((await home.call("read", copied)).status !== 200, `no ${copied}`, "a copy of the descendant");
      }
    }
    for (const record of descendants) await expectUnchanged(record);
  }),
];
