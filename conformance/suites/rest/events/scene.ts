import { getOwn } from "../../../../runtime/base/json.js";
import type { BrokerUrl } from "../../../../runtime/brokers/broker-url.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { bears } from "../../../runner/claim.js";
import type { Caller } from "../caller.js";
import type { OwnRecord } from "../own-record.js";
import { type Place, Places } from "../places.js";
import {
  addressOf,
  needsParent,
  needsRecord,
  type Site,
  siteOf,
  type Sources,
  sourcesOf,
  valueOf,
} from "./addresses.js";
import { type Feed, type Tie, tiesOf } from "./feeds.js";
import { Observer, type Reader } from "./observer.js";
import { brokerFor, openBroker, openSocket, openStream } from "./open-reader.js";
import { canTell, type Heard, tellsOf } from "./recognise.js";
import { createWith, register, type Registration, registrationOf, withUrl } from "./register.js";
import { Writer } from "./writer.js";

/** A record of the check's own, with the reader that its events are due at. */
export interface Subject {
  record: OwnRecord;
  writer: Writer;
  reader: Reader;
  /** The bindings whose events can be told to be this record's. */
  ties: Tie[];
  /** When its reader was open, on the observer's clock. */
  since: number;
  /** The first `count` events of each reader, by whether they tell of it. */
  sorted: Map<Reader, { count: number; surely: Heard[]; maybe: Heard[] }>;
}

/** Sets up records of one collection, and readers of one feed at their addresses. */
export class Scene {
  readonly subjects: Subject[] = [];
  readonly observer: Observer;
  readonly feed: Feed;
  readonly #ties: Tie[];
  /** Empty where one reader gets the events of every address. */
  readonly #sources: Sources = {};
  readonly #readers = new Map<string, { reader: Reader; since: number }>();
  readonly #broker: BrokerUrl | undefined;
  readonly #registration: Registration | undefined;

  constructor(
    readonly caller: Caller,
    feed: Feed,
    private readonly collection: Collection,
    private readonly create: Operation,
  ) {
    const { setup } = caller.session;
    const [broker, channels] = feed.transport === "broker" ? brokerFor(feed, collection.path, setup) : [];
    this.#broker = broker;
    this.feed = { ...feed, channels: channels ?? feed.channels };
    this.#ties = tiesOf(this.feed).filter(({ binding }) => binding.collection === collection.path);
    if (feed.transport === "webhook" || feed.transport === "callback") {
      this.#registration = registrationOf(feed, caller);
      if (feed.transport === "callback" && !this.#registration)
        throw new NotApplicable("the callback's URL does not come from the request");
      if (!setup.receiver || !(this.#registration ?? setup.receiver.isKnown))
        throw new NotApplicable(
          `give --webhook-port N${this.#registration ? "" : ", and have the server send its webhooks to http://127.0.0.1:N"}`,
        );
    } else if (!broker) {
      for (const tie of this.#ties.toReversed()) Object.assign(this.#sources, sourcesOf(tie));
    }
    const { filters = {}, parameters = [] } = caller.catalog.operation(feed.channels[0].stream?.operation) ?? {};
    const filter = parameters.find(
      ({ name, required }) => required && getOwn(filters, name) && !feed.label.includes(`${name}=`),
    );
    if (filter) throw new NotApplicable(`the stream must be filtered by ${filter.name}`);
    this.observer = new Observer(
      caller,
      this.feed,
      (event, reader) =>
        bears(event.text, `${setup.prefix}n`) ||
        this.subjects.some((each) => tellsOf(event, each.record, this.#isOwnAddress(each, reader))),
    );
  }

  /** Whether records below different parents have different addresses. */
  get goesByParent(): boolean {
    return Object.values(this.#sources).some(needsParent);
  }

  get goesByRecord(): boolean {
    return Object.values(this.#sources).some(needsRecord) || this.#registration?.operation === this.create;
  }

  /** What a reader has got that tells of a record. Each event is looked at once, however busy the stream is. */
  eventsOf(subject: Subject, reader: Reader, certainty: "surely" | "maybe"): Heard[] {
    const sorted = subject.sorted.get(reader) ?? { count: 0, surely: [], maybe: [] };
    subject.sorted.set(reader, sorted);
    const createdAt = subject.writer.writes[0]?.at ?? 0;
    for (const event of reader.events.slice(sorted.count)) {
      const verdict = event.at > createdAt && tellsOf(event, subject.record, this.#isOwnAddress(subject, reader));
      if (verdict) sorted[verdict].push(event);
    }
    sorted.count = reader.events.length;
    // A server that was both set up and asked to send to the receiver rightly sends each webhook twice.
    const isRegistered = sorted.surely.some((event) => event.isRegistered);
    return sorted[certainty].filter((event) => !isRegistered || event.isRegistered);
  }

  #isOwnAddress(subject: Subject, reader: Reader): boolean {
    return reader.parameters === subject.reader.parameters && (this.goesByParent || this.goesByRecord);
  }

  newParent(): Promise<Place> {
    return new Places(this.caller, true).for(this.create);
  }

  /** Creates a record. Its reader is opened first, unless the address needs the record. */
  async add(parent: Place): Promise<Subject> {
    const { caller, collection, observer } = this;
    const registration = this.#registration;
    let opened: { reader: Reader; since: number } | undefined;
    let create = (): Promise<OwnRecord> => new Places(caller, true).create(collection, parent);
    if (registration?.operation === this.create) {
      opened = { reader: this.#newReader({}), since: 0 };
      const url = this.#listen(opened.reader);
      create = () => createWith(caller, collection, parent, (input) => withUrl(input, registration, url));
    } else {
      const site = { collection, above: parent.values, parent: parent.record, references: parent.references };
      if (this.#lackingAt(site) === undefined) await this.#readerAt(site);
    }
    const createdAt = observer.tick();
    const record = await create();
    opened ??= await this.#readerAt(siteOf(record));
    const ties = this.#ties.filter((tie) => canTell(tie, record, caller.catalog.contract));
    if (ties.length === 0) throw new NotApplicable("its events do not say which record they tell of");
    const subject: Subject = {
      sorted: new Map(),
      record,
      ties,
      ...opened,
      writer: new Writer(caller, record, ties, () => observer.tick(), createdAt),
    };
    this.subjects.push(subject);
    return subject;
  }

  /** A second reader at the same address, that starts after an event. */
  async resume({ parameters }: Reader, cursor: string, label: string): Promise<Reader> {
    const reader: Reader = { label, parameters, events: [] };
    await openStream({ caller: this.caller, observer: this.observer, feed: this.feed, reader }, cursor);
    return reader;
  }

  #lackingAt(site: Site): string | undefined {
    return Object.entries(this.#sources).find(([, source]) => valueOf(source, site) === undefined)?.[0];
  }

  async #readerAt(site: Site): Promise<{ reader: Reader; since: number }> {
    const parameters = addressOf(this.#sources, site);
    const lacking = this.#lackingAt(site);
    if (lacking !== undefined) throw new NotApplicable(`a new record has no value for the parameter ${lacking}`);
    const key = JSON.stringify(parameters);
    const known = this.#readers.get(key);
    if (known) return known;
    const reader = this.#newReader(parameters);
    await this.#open(reader);
    const opened = { reader, since: this.observer.tick() };
    this.#readers.set(key, opened);
    return opened;
  }

  #newReader(parameters: Record<string, string>): Reader {
    const own = this.#registration?.operation === this.create ? [this.subjects.length + 1] : Object.values(parameters);
    return { label: [this.feed.transport, ...own].join(" "), parameters, events: [] };
  }

  async #open(reader: Reader): Promise<void> {
    const { caller, observer, feed } = this;
    if (this.#broker) return openBroker({ caller, observer, feed, reader }, this.#broker);
    if (feed.transport === "websocket") return openSocket({ caller, observer, feed, reader });
    if (feed.transport === "sse" || feed.transport === "ndjson") return openStream({ caller, observer, feed, reader });
    const url = this.#listen(reader);
    if (!this.#registration) return;
    await register(caller, feed, this.#registration, url).catch((error: unknown) => {
      const mayBeSetUp = feed.transport === "webhook" && caller.session.setup.receiver?.isKnown;
      if (!(error instanceof NotApplicable && mayBeSetUp)) throw error;
    });
  }

  #listen(reader: Reader): string {
    const { receiver } = this.caller.session.setup;
    return receiver?.listen(this.observer.listenerFor(reader), this.feed.transport === "webhook") ?? "";
  }
}
