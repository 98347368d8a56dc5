import { NotApplicable } from "../../../results/verdicts.js";
import { judge } from "./judge.js";
import { type Account, accountOf, isSettled } from "./match.js";
import type { Scene } from "./scene.js";

/**
 * Takes two records through their writes, and a third where another parent has another address. The events of each
 * later record show that nothing more is to come of the one before. It says whether any event came.
 */
export async function checkChanges(scene: Scene): Promise<boolean> {
  const parent = await scene.newParent();
  const first = await scene.add(parent);
  // They are all made first, so that none gets an id that another has freed.
  await scene.add(parent);
  if (scene.goesByParent) await scene.add(await scene.newParent());
  await first.writer.refuse();
  for (const subject of scene.subjects) {
    await subject.writer.updateQuickly();
    await subject.writer.act(subject !== first);
  }
  // A server that reads a record late must still find it there.
  let accounts = await settle(scene);
  if (!isSilent(accounts)) {
    const since = scene.observer.tick();
    for (const { writer } of scene.subjects) await writer.remove();
    accounts = await settle(scene, since);
  }
  if (accounts.every(({ dues }) => dues.length === 0))
    throw new NotApplicable("none of the writes that it tells of could be made");
  scene.caller.note(judge(accounts, scene));
  return !isSilent(accounts);
}

function isSilent(accounts: Account[]): boolean {
  const dues = accounts.flatMap((account) => account.dues);
  return dues.length > 0 && !dues.some(({ match }) => match);
}

/** Waits for the events of the writes after `since`. An earlier one has had its time-out. */
export async function settle(scene: Scene, since = 0): Promise<Account[]> {
  const accounts = (): Account[] => scene.subjects.map((subject) => accountOf(scene, subject));
  await scene.observer.until(() => accounts().every((account) => isSettled(account, since)));
  return accounts();
}
