import { awaitCatchUp } from "../cuts.js";
import type { Entry } from "../entry.js";
import { expectListing } from "../expectations.js";
import type { Sandbox } from "../sandbox.js";
import { subscribe } from "../subscription.js";
import { Watch } from "../watch.js";

/** A consumer that comes and goes, and always resumes from the last entry that it got. */
export class Consumer {
  readonly #received: Entry[] = [];
  #stream: Watch | undefined;
  #earlier: Watch | undefined;

  constructor(private readonly collection: Sandbox) {}

  async connect(): Promise<Watch> {
    if (this.#stream) return this.#stream;
    const cookie = this.#received.at(-1)?.cookie;
    const stream =
      cookie === undefined
        ? await subscribe(this.collection)
        : new Watch(this.collection, { cookie, continues: this.#earlier });
    await stream.connected();
    return (this.#stream = stream);
  }

  /** Catching up first shows a fault before later steps hide it, and keeps the place of the cut apart from timing. */
  async cut(lost: number): Promise<void> {
    const stream = this.#stream;
    if (!stream) return;
    const sentinel = await this.expectToCatchUp();
    const end = stream.entries.findIndex(({ id }) => id === sentinel);
    this.#received.push(...stream.entries.slice(0, Math.max(0, end - lost)));
    [this.#earlier, this.#stream] = [stream, undefined];
  }

  /** Closes the stream, and gives the id of the first sentinel. */
  async expectToCatchUp(): Promise<string> {
    const stream = await this.connect();
    const sentinel = await awaitCatchUp(this.collection, [stream]);
    expectListing(stream, [...this.#received, ...stream.entries], await this.collection.list());
    return sentinel;
  }
}
