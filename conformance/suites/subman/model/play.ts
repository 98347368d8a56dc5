import type { JsonObject } from "../../../../runtime/base/json.js";
import type { Identity } from "../identities.js";
import { valueOf } from "../record-shape.js";
import { sureFields } from "../rest/attempts.js";
import { expectAnswer, expectFields, expectStatus, expectThat } from "../rest/expect.js";
import type { Sandbox } from "../sandbox.js";
import { Consumer } from "./consumer.js";
import { slotCount, type Step } from "./steps.js";

type Write = Extract<Step, { slot: number }>;

/** Sends the steps to the server, and to a model of it: the fields of the record in each slot. */
export async function play(collection: Sandbox, steps: Step[]): Promise<void> {
  const slots: Identity[] = [];
  while (slots.length < slotCount) slots.push(await collection.claim(collection.filter));
  const model = new Map<Identity, JsonObject>();
  const consumer = new Consumer(collection);

  for (const step of steps) {
    if (step.kind === "connect") await consumer.connect();
    else if (step.kind === "cut") await consumer.cut(step.lost);
    else await write(collection, model, slots, step);
  }

  const listing = await collection.list();
  for (const slot of slots) {
    const [listed, fields] = [listing.get(slot.id), model.get(slot)];
    expectThat(!listed === !fields, `${slot.id} ${fields ? "in" : "not in"} the listing`, "the opposite");
    if (listed && fields) expectFields(listed, sureFields(collection, fields));
  }
  await consumer.expectToCatchUp();
}

async function write(
  collection: Sandbox,
  model: Map<Identity, JsonObject>,
  slots: Identity[],
  step: Write,
): Promise<void> {
  const { workspace, filter, shape } = collection;
  const [slot, to] = [slots[step.slot], step.kind === "rename" ? slots[step.to] : undefined];
  if (!slot) return;
  const [path, held, body] = [collection.pathOf(slot.id), model.get(slot), collection.bodyFor(slot, filter)];
  const status = held ? 200 : 404;
  workspace.session.ledger.enter(path);

  if (step.kind === "create") {
    await expectAnswer(collection, ["create", collection.path, body], held ? 409 : 201);
    model.set(slot, held ?? body);
  } else if (step.kind === "remove") {
    await expectAnswer(collection, ["remove", path], status);
    model.delete(slot);
  } else if (step.kind === "replace") {
    await expectAnswer(collection, ["replace", path, body], status);
    if (held) model.set(slot, body);
  } else if (step.kind === "update") {
    const field = shape.sure.find(({ name }) => !Object.hasOwn(filter, name));
    if (!field) return;
    const change = { [field.name]: valueOf(field, workspace.label(), held?.[field.name]) };
    await expectAnswer(collection, ["update", path, change], status);
    if (held) model.set(slot, { ...held, ...change });
  } else if (to && !model.has(to)) {
    // What a rename to a taken id does is open, so the model makes none.
    workspace.session.ledger.enter(collection.pathOf(to.id));
    expectStatus(collection, await collection.rename(path, to.id), status);
    if (held) model.set(to, held);
    model.delete(slot);
  }
}
