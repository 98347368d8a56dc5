import { preview } from "../../../runtime/base/json.js";
import { Deviation } from "../../results/verdicts.js";
import { splitDn } from "../../runner/ldap-directory.js";
import { plainDn } from "../../wire/ldap/ldap-access.js";
import { type Search, searchRequest, syncModes } from "../../wire/ldap/requests.js";
import type { LdapResult } from "../../wire/ldap/responses.js";
import { type Checkpoint, type Notice, Replica } from "./replica.js";
import type { Subtree, Unit } from "./subtree.js";

const refreshRequired = 4096;

interface ConsumerOptions {
  mode: keyof typeof syncModes;
  from?: Checkpoint;
  /** The description that entries must have. */
  matching?: string;
}

/** A sync search of the entries directly inside a subtree. */
export class Consumer {
  readonly replica: Replica;
  readonly messageId: number;
  result: LdapResult | undefined;
  #position = 0;

  private constructor(
    private readonly subtree: Subtree,
    private readonly options: ConsumerOptions,
  ) {
    const { mode, from, matching } = options;
    const { connection, session } = subtree.directory;
    const filter: Search["filter"] = matching === undefined ? undefined : ["description", matching];
    const sync = { mode: syncModes[mode], cookie: from?.cookie };
    const request = searchRequest({
      base: subtree.inside,
      scope: "one",
      filter,
      attributes: ["ou", "description", "entryUUID"],
      sync,
    });
    this.replica = new Replica(from);
    this.messageId = connection.send(request, (response) => {
      if (response.kind === "result") this.result = response;
      const line = this.replica.apply(response);
      // Other people's writes cause any number of these.
      if (!line.startsWith("newcookie")) session.trace.add(line, { stream: `search ${this.messageId}` });
    });
    session.trace.add(request.summary, { stream: `search ${this.messageId}` });
  }

  /** Resolves at the end of the refresh. A provider may answer any cookie with a demand to start afresh. */
  static async start(subtree: Subtree, options: ConsumerOptions): Promise<Consumer> {
    const consumer = new Consumer(subtree, options);
    await subtree.directory.connection.until(
      () => consumer.replica.isRefreshed || consumer.result,
      "the end of the refresh",
    );
    if (consumer.result?.code === refreshRequired && options.from)
      return Consumer.start(subtree, { ...options, from: undefined });
    if (consumer.result && (consumer.result.code !== 0 || options.mode === "refreshAndPersist"))
      throw consumer.#ended();
    return consumer;
  }

  /** Adds a sentinel entry and waits for it. Gives what came before it, since the last call. */
  async drain(): Promise<Notice[]> {
    const { notices } = this.replica;
    const { dn } = await this.subtree.add(this.options.matching);
    const indexOfSentinel = (): number => notices.findIndex((notice) => plainDn(notice.dn) === plainDn(dn));
    await this.subtree.directory.connection.until(() => indexOfSentinel() >= 0 || this.result, `an add of ${dn}`);
    if (this.result) throw this.#ended();
    const news = notices.slice(this.#position, indexOfSentinel());
    this.#position = indexOfSentinel() + 1;
    return news;
  }

  /** The writes since the last look caused exactly these states, for the entry with this UUID. */
  async expectNews(states: Notice["state"][], uuid?: string): Promise<void> {
    const show = (state: string, id?: string): string => (uuid === undefined ? state : `${state} ${id ?? ""}`);
    const actual = (await this.drain()).map((notice) => show(notice.state, notice.uuid)).join(", ");
    const expected = states.map((state) => show(state, uuid)).join(", ");
    if (actual !== expected) throw new Deviation({ expected: expected || "no entry", actual: actual || "no entry" });
    this.expectContent();
  }

  /** The replica holds what the check has written, with every attribute that it asked for. */
  expectContent(): void {
    const { matching } = this.options;
    const wanted = [...this.subtree.units]
      .filter(
        ({ dn, description }) =>
          splitDn(dn).parent === this.subtree.inside && (matching ?? description) === description,
      )
      .map(({ dn, description }) => `${plainDn(dn)} with ${splitDn(dn).rdn}, ${preview(description)}`);
    const held = [...this.replica.entries.values()].map(
      ({ dn, attributes }) =>
        `${plainDn(dn)} with ou=${attributes.get("ou")?.join() ?? ""}, ${preview(attributes.get("description")?.join())}`,
    );
    const problems = [
      ...wanted.filter((each) => !held.includes(each)).map((each) => `it lacks ${each}`),
      ...held
        .filter((each, index) => !wanted.includes(each) || held.indexOf(each) < index)
        .map((each) => `it has a surplus ${each}`),
    ];
    if (problems.length > 0)
      throw new Deviation({
        expected: "a consumer to hold the directory's content",
        actual: problems.slice(0, 3).join("; "),
      });
  }

  uuidOf({ dn }: Unit): string | undefined {
    return [...this.replica.entries].find(([, entry]) => plainDn(entry.dn) === plainDn(dn))?.[0];
  }

  #ended(): Deviation {
    const actual = `the search ended with the result ${this.result?.code ?? ""}, ${preview(this.result?.message)}`;
    return new Deviation({ expected: `a ${this.options.mode} search to run its course`, actual });
  }
}
