import type { Random } from "../../runner/random.js";
import type { OwnRecord } from "./own-record.js";
import type { Sandbox } from "./sandbox.js";

const changes = {
  update: (record) => record.update(),
  remove: (record) => record.remove(),
  rename: (record) => record.rename(),
  recreate: (record) => record.recreate(),
  updateTwice: (record) => record.update().then(() => record.update()),
  renameTwice: (record) => record.rename().then(() => record.rename()),
  renameAndRemove: (record) => record.rename().then(() => record.remove()),
} satisfies Record<string, (record: OwnRecord) => Promise<unknown>>;

export type Change = keyof typeof changes;

/**
 * Gives each change a record of its own, so that no later change can make up for a lost one.
 * It also creates a record that stays, and one that is gone again at once.
 */
export async function makeChanges(
  collection: Sandbox,
  records: OwnRecord[],
  random: Random,
  names: Change[],
): Promise<void> {
  const order = random.shuffle(names);
  const steps = random.shuffle(records).map((record, index) => async (): Promise<unknown> => {
    const name = order[index];
    return name && changes[name](record);
  });
  steps.push(
    () => collection.create(),
    async () => (await collection.create()).remove(),
  );
  for (const step of random.shuffle(steps)) await step();
}
