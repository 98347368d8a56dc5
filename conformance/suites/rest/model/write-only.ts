import { wrap } from "../../../../common/contract/envelope.js";
import { RecordFields } from "../../../../common/contract/record-fields.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { getOwn, isObject, unwrap } from "../../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import type { Reply } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { type Caller, type Catalog, label, pathValues } from "../caller.js";
import { ownInput } from "../own-input.js";
import { Listing } from "./listing.js";
import { OwnRecords } from "./own-records.js";
import { unlikeValues } from "./values.js";

/** Those that a create takes and no answer may have: marked so, or a password that the record does not declare. */
export function writeOnlyFields({ operations, envelopes, record }: Collection, catalog: Catalog): [string, Schema][] {
  const create = catalog.operation(operations.create);
  const { properties = {} } = create ? catalog.fieldsSchema(create, getOwn(envelopes, create.name)?.request ?? []) : {};
  const shown = RecordFields.of(record, catalog.contract.schemas);
  return Object.entries(properties).filter(([name, schema]) => {
    const { writeOnly, format } = catalog.reader.flat(schema);
    const isUndeclaredSecret =
      (format === "password" || /^password$/i.test(name)) && shown.top.length > 0 && !shown.at(name);
    return writeOnly === true || shown.at(name)?.flat.writeOnly === true || isUndeclaredSecret;
  });
}

/** Gives each a value of its own, and looks for it in every answer that shows the record. */
export async function checkWriteOnly(caller: Caller, collection: Collection): Promise<void> {
  const { catalog } = caller;
  const records = await OwnRecords.in(caller, collection);
  const fields = writeOnlyFields(collection, catalog);
  const token = `${caller.newToken()}s`;
  const chosen = fields.flatMap(([name, schema]) => {
    const value = [`Aa1!${token}`, ...unlikeValues(schema, catalog.reader, token)].find((each) =>
      catalog.reader.accepts(schema, each),
    );
    return value === undefined ? [] : [[name, value] as const];
  });
  const made = (await records.addWith(Object.fromEntries(chosen))) ?? (await records.addWith({}));
  if (!made) throw new NotApplicable(`${label(records.create)} took no record with write-only values`);
  const { record } = made;

  const judge = (operation: Operation, { text }: Reply): void =>
    judgeShown(
      operation,
      text,
      [unwrap(parseJson(text), getOwn(collection.envelopes, operation.name)?.response ?? [])].flat(),
    );
  const judgeShown = (operation: Operation, text: string, shown: unknown[]): void => {
    const leaked = fields.find(([name]) => {
      const sent = record.origin.sent[name];
      const isOwn = typeof sent === "string" && chosen.some(([, value]) => value === sent) && sent.length > 8;
      // A server may show a mask, or an empty value, in its place.
      return (
        (isOwn && text.includes(sent)) ||
        shown.some(
          (each) =>
            isObject(each) && sent !== undefined && record.matches(each) && each[name] === sent && Boolean(sent),
        )
      );
    });
    if (leaked)
      throw new Deviation({
        expected: `the answer to ${label(operation)} not to have ${leaked[0]}`,
        actual: "it has the value that was sent",
      });
  };
  judge(records.create, made.reply);
  for (const role of ["read", "list"] as const) {
    const operation = catalog.operation(collection.operations[role]);
    if (operation)
      judge(operation, await caller.call(operation, caller.input(operation, pathValues(operation, record))));
  }
  const list = catalog.operation(collection.operations.list);
  // The newest record is seldom on the first page.
  if (list?.paging) {
    const listed = (await new Listing(caller, collection, list, records.parent).all()).pages.flat();
    judgeShown(list, toJson(listed), listed);
  }
  const change = catalog.operation(collection.operations.update ?? collection.operations.replace);
  const keys = getOwn(collection.envelopes, change?.name ?? "")?.request;
  if (!change || !keys) return;
  const input = ownInput(caller, change, { values: record.values, record });
  const given = unwrap(input.body, keys);
  if (!isObject(given)) return;
  const again = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, record.origin.sent[name] ?? value]),
  );
  judge(
    change,
    await caller.call(change, { ...input, body: wrap(again, keys, input.body) }, { touches: [record.path] }),
  );
}
