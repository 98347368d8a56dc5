import { InputError } from "../../common/input/input-error.js";
import { parseExactJson, toJson } from "../../runtime/base/exact-json.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Accounts, TokenOptions } from "../auth/accounts.js";
import type { Dialect } from "../dialects/dialect.js";
import type { MockHandlers, RecordsAt } from "../handlers/handler-types.js";
import { type HandlerSet, operationNamed, readHandlers } from "../handlers/load-handlers.js";
import { recordsAt } from "../handlers/record-collections.js";
import type { HandlerHost } from "../handlers/run-handlers.js";
import { type Fixtures, openFixtures } from "../state/fixtures/open-fixtures.js";
import { dumpState } from "../world/dump.js";
import type { EmitRequest, SentMessage } from "../world/events/event-hub.js";
import { checkFault } from "../world/faults.js";
import type { OpenBackend } from "../world/open-backend.js";
import { reconcile, type Target } from "../world/reconcile.js";
import type { World } from "../world/world.js";
import type { ActionCall, Dump, Fault, LoggedRequest, OpenStream, SetFault } from "../world/world-types.js";
import { checkArgument, emissionSchema, faultSchema, tokenOptionsSchema } from "./check-argument.js";
import type { Destination, MockControl } from "./control-types.js";
import { moveRecord } from "./move.js";

/** Steers a mock. The control routes and the object that `startMock` returns both call it. */
export class Control implements MockControl, HandlerHost {
  /** The overrides, latest first, and then the handlers that the mock was started with. */
  handlerSets: readonly HandlerSet[];
  readonly records: RecordsAt = (path) => recordsAt(path, this.backend.store, this.dialect.records);
  readonly context = { records: this.records, emit: (event: EmitRequest) => this.emit(event) };

  constructor(
    readonly world: World,
    /** A reload replaces it. */
    public dialect: Dialect,
    readonly accounts: Accounts,
    handlers: HandlerSet,
  ) {
    this.handlerSets = [handlers];
  }

  get backend(): OpenBackend {
    return this.world.backend;
  }

  get contract(): Contract {
    return this.backend.store.tree.contract;
  }

  async reset(): Promise<void> {
    const initial = this.backend.initialState();
    for (const listener of this.world.resetListeners) listener();
    await this.#become(initial);
    this.clearFaults();
    this.handlerSets = this.handlerSets.slice(-1);
    this.world.requests.clear();
    this.world.actions.clear();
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
    return structuredClone(dumpState(this.backend, this.dialect.fixtureOf));
  }

  move(path: string, destination: string | Destination): Promise<string> {
    const { backend, dialect } = this;
    const wanted = typeof destination === "string" ? { to: destination } : destination;
    return moveRecord(backend.model, path, wanted, dialect.provideParents);
  }

  emit(event: EmitRequest): SentMessage {
    checkArgument("event", event, emissionSchema);
    // The log keeps the message, so the caller's later changes to it must not count.
    const { channel, message, address, data } = this.world.events.emit(parseExactJson(toJson(event)) as EmitRequest);
    return { channel: channel.name, message: message.event, address, payload: structuredClone(data) };
  }

  use(handlers: MockHandlers): void {
    this.handlerSets = [readHandlers(handlers, this.contract), ...this.handlerSets];
  }

  requests({ operation, after }: { operation?: string; after?: number } = {}): LoggedRequest[] {
    const name = operation === undefined ? undefined : operationNamed(operation, this.contract);
    return this.world.requests.all({ operation: name, after });
  }

  actions(): ActionCall[] {
    return structuredClone(this.world.actions.all());
  }

  streams(): OpenStream[] {
    return Array.from(this.world.streams.taps.values(), ({ summary }) => summary);
  }

  cutStream(id: number): boolean {
    const tap = this.world.streams.taps.get(id);
    tap?.source.cut();
    return tap !== undefined;
  }

  addFault(fault: Fault): SetFault {
    checkArgument("fault", fault, faultSchema);
    checkFault(fault, this.contract, this.dialect.tellsOfRenames ?? (() => false));
    const { taps } = this.world.streams;
    if ("stream" in fault && fault.stream !== undefined && !taps.has(fault.stream))
      throw new InputError(`No stream with the id ${fault.stream} is open.`);
    const added = this.world.faults.add(fault);
    for (const tap of taps.values()) tap.faultWasSet(added);
    return { ...added };
  }

  faults(): SetFault[] {
    return this.world.faults.all.map((fault) => ({ ...fault }));
  }

  clearFaults(id?: number): void {
    this.world.faults.clear((fault) => id === undefined || fault.id === id);
    for (const tap of this.world.streams.taps.values()) tap.faultsWereCleared();
  }

  async token(options: TokenOptions = {}): Promise<string> {
    checkArgument("options", options, tokenOptionsSchema);
    return (await this.accounts.issueToken(options, this.contract)).token;
  }

  async #become(target: Target): Promise<void> {
    const { backend, dialect } = this;
    await backend.store.write(({ transaction }) =>
      reconcile(backend.store.directory, transaction, target, dialect.fixtureOf),
    );
    dialect.forget?.();
  }
}
