import { InputError } from "../../common/input/input-error.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import type { Accounts } from "../auth/accounts.js";
import type { Dialect } from "../dialects/dialect.js";
import type { Destination, MockControl, TokenOptions } from "../server/mock-options.js";
import { type Fixtures, openFixtures } from "../state/fixtures/open-fixtures.js";
import { dumpState } from "../world/dump.js";
import { checkFault, Faults } from "../world/faults.js";
import type { OpenBackend } from "../world/open-backend.js";
import { Streams } from "../world/open-streams.js";
import { clipped, Recent, withoutSecrets } from "../world/recent.js";
import { reconcile, type Target } from "../world/reconcile.js";
import type { ActionCall, Dump, Fault, LoggedRequest, OpenStream, SetFault } from "../world/world-types.js";
import { checkArgument, faultSchema, tokenOptionsSchema } from "./check-argument.js";
import { moveRecord } from "./move.js";

/** What a mock is serving. */
export interface Served {
  backend: OpenBackend;
  dialect: Dialect;
}

/** Steers a mock. The control routes and the object that `startMock` returns both call it. */
export class Control implements MockControl {
  readonly setFaults = new Faults();
  readonly openStreams: Streams;
  readonly actionLog = new Recent<ActionCall>();
  readonly #requestLog = new Recent<RequestLogEntry & { id: number; at: number }>();
  #lastRequestId = 0;

  constructor(
    private readonly served: () => Served,
    readonly accounts: Accounts,
    maxStreams?: number,
  ) {
    this.openStreams = new Streams(this.setFaults, maxStreams);
  }

  get backend(): OpenBackend {
    return this.served().backend;
  }

  get contract(): Contract {
    return this.backend.store.tree.contract;
  }

  async reset(): Promise<void> {
    await this.#become(this.backend.initialState());
    this.clearFaults();
    this.#requestLog.clear();
    this.actionLog.clear();
  }

  async load(fixtures: Fixtures): Promise<void> {
    await this.#become(this.backend.stateOf(openFixtures(fixtures)));
  }

  async add(fixtures: Fixtures): Promise<void> {
    const { store, model } = this.backend;
    const loader = openFixtures(fixtures);
    await store.write((writer) => loader.load(writer, model));
  }

  dump(): Dump {
    return structuredClone(dumpState(this.backend.model, this.served().dialect.fixtureOf));
  }

  move(path: string, destination: string | Destination): Promise<string> {
    const { backend, dialect } = this.served();
    const wanted = typeof destination === "string" ? { to: destination } : destination;
    return moveRecord(backend.store, path, wanted, dialect.provideParents);
  }

  logRequest({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
    const [id, at] = [++this.#lastRequestId, Date.now()];
    this.#requestLog.add({
      id,
      at,
      method,
      url: clipped(url),
      status,
      milliseconds,
      reason: reason && clipped(reason),
    });
  }

  requests(): LoggedRequest[] {
    return this.#requestLog.all().map(({ at, url, reason, ...entry }) => ({
      ...entry,
      url: withoutSecrets(url),
      time: new Date(at).toISOString(),
      ...(reason && { reason }),
    }));
  }

  actions(): ActionCall[] {
    return structuredClone(this.actionLog.all());
  }

  streams(): OpenStream[] {
    return Array.from(this.openStreams.taps.values(), ({ summary }) => summary);
  }

  cutStream(id: number): boolean {
    const tap = this.openStreams.taps.get(id);
    tap?.source.cut();
    return tap !== undefined;
  }

  addFault(fault: Fault): SetFault {
    checkArgument("fault", fault, faultSchema);
    checkFault(fault, this.contract);
    const { taps } = this.openStreams;
    if ("stream" in fault && fault.stream !== undefined && !taps.has(fault.stream))
      throw new InputError(`No stream with the id ${fault.stream} is open.`);
    const added = this.setFaults.add(fault);
    for (const tap of taps.values()) tap.faultWasSet(added);
    return { ...added };
  }

  faults(): SetFault[] {
    return this.setFaults.all.map((fault) => ({ ...fault }));
  }

  clearFaults(id?: number): void {
    this.setFaults.clear((fault) => id === undefined || fault.id === id);
    for (const tap of this.openStreams.taps.values()) tap.faultsWereCleared();
  }

  async token(options: TokenOptions = {}): Promise<string> {
    checkArgument("options", options, tokenOptionsSchema);
    return (await this.accounts.issueToken(options, this.contract)).token;
  }

  async #become(target: Target): Promise<void> {
    const { backend, dialect } = this.served();
    await backend.store.write(({ transaction }) =>
      reconcile(backend.store.directory, transaction, target, dialect.fixtureOf),
    );
    dialect.forget?.();
  }
}
