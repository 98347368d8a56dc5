import { preview } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { check, on } from "../define-check.js";
import { valueOf } from "../record-shape.js";
import { identityFields, reserve, sureFields } from "./attempts.js";
import {
  expectAnswer,
  expectFields,
  expectListed,
  expectStatus,
  expectThat,
  expectUnchanged,
  objectIn,
} from "./expect.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

export const writeChecks = [
  check("rest/replace", restRules.replace, on.collections, async ({ collection }) => {
    const record = await collection.create();
    const label = collection.workspace.label();
    const others = collection.shape.sure.map((field): [string, unknown] => [
      field.name,
      valueOf(field, label, record.state[field.name]),
    ]);
    const body = collection.bodyFor(record.identity, Object.fromEntries(others));
    const reply = await expectAnswer(collection, ["replace", record.path, body], 200);
    expectFields(objectIn(reply), { _url: undefined }, restRules.listing);
    await record.read();
    expectFields(record.state, sureFields(collection, body));

    // A field that is left out may fall back to a default, but not to what it was.
    const optional = collection.shape.sure.filter(({ required }) => !required).map(({ name }) => name);
    const bare = collection.bodyFor(record.identity, Object.fromEntries(optional.map((name) => [name, null])));
    await expectAnswer(collection, ["replace", record.path, bare], 200);
    await record.read();
    for (const name of optional)
      expectThat(record.state[name] !== body[name], `${name} to be gone`, preview(body[name]));
    expectFields(record.state, identityFields(collection, record.identity));
  }),

  check("rest/replace-missing", restRules.neverCreates, on.collections, async ({ collection }) => {
    const record = await reserve(collection);
    await expectAnswer(collection, ["replace", record.path, collection.bodyFor(record.identity)], 404);
    await expectListed(collection, "", []);
  }),

  check("rest/replace-identity", restRules.replaceIdentity, on.collections, async ({ collection }) => {
    const [record, other] = [await collection.create(), await reserve(collection)];
    await expectAnswer(collection, ["replace", record.path, collection.bodyFor(other.identity)], 200);

    await expectListed(collection, "", [record]);
    await record.read();
    expectFields(record.state, identityFields(collection, record.identity));
  }),

  check("rest/update", restRules.update, having.sureField, async ({ collection }) => {
    const record = await collection.create();
    for (const field of collection.shape.sure) {
      const change = { [field.name]: valueOf(field, collection.workspace.label(), record.state[field.name]) };
      const wanted = {
        ...identityFields(collection, record.identity),
        ...sureFields(collection, record.state),
        ...change,
      };
      const reply = await expectAnswer(collection, ["update", record.path, change], 200);
      expectFields(objectIn(reply), { _url: undefined }, restRules.listing);
      await record.read();
      expectFields(record.state, wanted);
    }
  }),

  check("rest/update-null", restRules.updateNull, having.optionalField, async ({ collection }, field) => {
    const record = await collection.create();
    await record.update();
    const before = record.state;
    await expectAnswer(collection, ["update", record.path, { [field.name]: null }], 200);

    await record.read();
    const isDefault = field.type === "boolean" && record.state[field.name] === false;
    expectFields(record.state, { ...sureFields(collection, before), [field.name]: isDefault ? false : undefined });
  }),

  check("rest/update-list", restRules.updateArray, having.textLists, async ({ collection }, names) => {
    const record = await collection.create();
    for (const name of names) {
      const [kept, dropped, added] = [1, 2, 3].map(() => collection.workspace.label());
      for (const values of [
        [kept, dropped],
        [kept, added],
      ]) {
        const reply = await collection.call("update", record.path, { [name]: values });
        if (reply.status === 400) throw new NotApplicable(`the server does not take any text in ${name}`);
        expectStatus(collection, reply, 200);
        await record.read();
        expectFields(record.state, { [name]: values });
      }
    }
  }),

  check("rest/update-identity", restRules.updateIdentity, on.collections, async ({ collection }) => {
    const [record, other] = [await collection.create(), await reserve(collection)];
    await expectAnswer(collection, ["update", record.path, identityFields(collection, other.identity)], 200);
    await expectUnchanged(record);
  }),

  check("rest/update-required", restRules.updateRequired, having.requiredField, async ({ collection }, { name }) => {
    const record = await collection.create();
    await expectAnswer(collection, ["update", record.path, { [name]: null }], 400);
    await expectUnchanged(record);
  }),
];
