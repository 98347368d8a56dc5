import { check, on, unlessEmpty, where } from "../define-check.js";
import { identityFields, reserve, sureFields, tryToCreate, without } from "./attempts.js";
import {
  expectAnswer,
  expectFields,
  expectListed,
  expectLocation,
  expectStatus,
  expectUnchanged,
  objectIn,
  refusals,
} from "./expect.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

const onForeignKeys = where(({ model }) => unlessEmpty(Object.keys(model.foreignKeys)));

export const createChecks = [
  check("rest/create", restRules.create, on.collections, async ({ collection }) => {
    const record = await reserve(collection);
    const body = collection.bodyFor(record.identity);
    const reply = await expectAnswer(collection, ["create", collection.path, body], 201);
    expectLocation(collection, reply, record.path);
    expectFields(objectIn(reply), { _url: undefined }, restRules.listing);

    await record.read();
    expectFields(record.state, { ...identityFields(collection, record.identity), ...sureFields(collection, body) });
  }),

  check("rest/duplicate", restRules.duplicate, on.collections, async ({ collection }) => {
    const record = await collection.create();
    await expectAnswer(collection, ["create", collection.path, collection.bodyFor(record.identity)], 409);
    await expectUnchanged(record);
  }),

  check("rest/needs-id", restRules.needsId, on.collections, async ({ collection }) => {
    const body = collection.shape.sample(collection.workspace.label());
    expectStatus(collection, await tryToCreate(collection, body), [400, 500]);
  }),

  check("rest/derived", restRules.derived, having.idParts, async ({ collection }, parts) => {
    const record = await reserve(collection);
    expectStatus(collection, await tryToCreate(collection, without(collection.bodyFor(record.identity), parts)), 201);

    await record.read();
    expectFields(record.state, record.identity.keys);
  }),

  check("rest/disagreement", restRules.derived, having.idParts, async ({ collection }, parts) => {
    const { workspace, model } = collection;
    for (const part of parts) {
      const [record, other] = [await reserve(collection), await reserve(collection)];
      const target = model.foreignKeys[part];
      const value = target === undefined ? other.identity.keys[part] : await workspace.foreignId(target);
      // A careless server may build the id from the fields.
      workspace.session.ledger.enter(
        collection.pathOf((await collection.claim({ ...record.identity.keys, [part]: value })).id),
      );

      expectStatus(
        collection,
        await tryToCreate(collection, collection.bodyFor(record.identity, { [part]: value })),
        400,
      );
      await expectListed(collection, "", []);
    }
  }),

  check("rest/foreign-key", restRules.foreignKey, onForeignKeys, async ({ collection }, names) => {
    for (const name of names) {
      const identity = await collection.claim({ [name]: collection.workspace.label() });
      expectStatus(collection, await tryToCreate(collection, collection.bodyFor(identity)), refusals);
    }
  }),
];
