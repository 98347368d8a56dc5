import { pointerKeys, preview, unwrap } from "../../../../runtime/base/json.js";
import { optionalText } from "../../../../runtime/brokers/connection.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import { settle } from "./changes.js";
import type { Reader } from "./observer.js";
import { gistOf, type Heard } from "./recognise.js";
import { eventRules } from "./rules.js";
import type { Scene } from "./scene.js";

const maxCuts = 8;
const hint = "If the stream does not resume, say `resumes: false` in its operation's x-livespec";

/** Resumes after each event of a record. Each such reader must get what the uncut one got from there on. */
export async function checkResume(scene: Scene, isDeclared: boolean): Promise<void> {
  const parent = await scene.newParent();
  const { writer, reader } = await scene.add(parent);
  const ownEvents = (on: Reader): Heard[] =>
    scene.subjects
      .flatMap((subject) => scene.eventsOf(subject, on, "surely"))
      .sort((left, right) => left.at - right.at);
  // The second record keeps the first one's id from passing to another.
  const next = scene.goesByRecord ? undefined : await scene.add(parent);
  await writer.updateQuickly();
  await writer.act(false);
  if (next) await writer.remove();
  await settle(scene);

  const told = ownEvents(reader);
  if (told.length === 0) throw new NotApplicable("no event told of a write");
  const cuts = told.flatMap((event) => {
    const cursor = cursorOf(event, scene);
    return cursor ? { event, cursor } : [];
  });
  if (cuts.length === 0 && (!isDeclared || scene.feed.transport !== "sse"))
    throw new NotApplicable("its events have no id or version to resume from");
  if (cuts.length === 0)
    throw new Deviation({ expected: "events with an id to resume from", actual: `they have none. ${hint}` });
  const resumed = await Promise.all(
    cuts
      .slice(0, maxCuts)
      .map(async (cut, index) => ({ ...cut, on: await scene.resume(reader, cut.cursor, `cut ${index + 1}`) })),
  );

  // These writes are the barrier: whatever a reader has not got before their events is lost.
  const since = scene.observer.tick();
  await next?.writer.updateQuickly();
  await next?.writer.act(false);
  await (next?.writer ?? writer).remove();
  await settle(scene, since);
  const all = ownEvents(reader);
  const gistsAfter = (cut: Heard): string[] => all.filter(({ at }) => at > cut.at).map(gistOf);
  await scene.observer.until(() =>
    resumed.every(({ event, on }) => {
      const [wanted, got] = [gistsAfter(event), ownEvents(on).map(gistOf)];
      const last = wanted.at(-1);
      return on.end !== undefined || countOf(last, got) >= countOf(last, wanted);
    }),
  );

  for (const { event, cursor, on } of resumed) {
    const details = {
      expected: `a reader that resumes from ${preview(cursor)} to get each later event once`,
      streams: [reader.label, on.label],
    };
    const got = ownEvents(on);
    const [wanted, gists] = [gistsAfter(event), got.map(gistOf)];
    const lost = all.find((each) => each.at > event.at && countOf(gistOf(each), gists) < countOf(gistOf(each), wanted));
    const changed = lost?.id === undefined ? undefined : got.find(({ id }) => id === lost.id);
    const again = got.find(
      (each) =>
        all.some((old) => gistOf(old) === gistOf(each)) && countOf(gistOf(each), gists) > countOf(gistOf(each), wanted),
    );
    if (lost && changed)
      throw new Deviation({
        ...details,
        rule: isDeclared ? eventRules.state : undefined,
        actual: `${preview(lost.text)} came as ${preview(changed.text)}`,
      });
    if (lost) throw new Deviation({ ...details, actual: `${on.end ?? `it lost ${preview(lost.text)}`}. ${hint}` });
    if (again) throw new Deviation({ ...details, actual: `it got ${preview(again.text)} again. ${hint}` });
  }
}

const countOf = (gist: string | undefined, gists: string[]): number => gists.filter((each) => each === gist).length;

/** An SSE event's id, or the version in a watch's line. */
function cursorOf({ id, data, meanings }: Heard, { feed }: Scene): string | undefined {
  if (feed.transport === "sse") return id;
  const [pointer] =
    meanings
      .flatMap(({ binding }) => Object.entries(binding?.fields ?? {}))
      .find(([, source]) => source === "sequence") ?? [];
  return pointer === undefined ? undefined : optionalText(unwrap(data, pointerKeys(pointer)));
}
