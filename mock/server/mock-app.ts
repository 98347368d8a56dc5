import { noContract } from "../../common/contract/no-contract.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Next } from "../../runtime/http/interceptor.js";
import { Accounts, usersOf } from "../auth/accounts.js";
import { Control } from "../control/control.js";
import type { ControlRoutesOptions } from "../control/control-routes.js";
import type { Dialect } from "../dialects/dialect.js";
import { WebhookEdge } from "../edges/webhook/webhook-edge.js";
import { applyEdits } from "../world/apply-edits.js";
import type { EventHub } from "../world/events/event-hub.js";
import { forkBackend, type OpenBackend, openBackend } from "../world/open-backend.js";
import { withoutSecrets } from "../world/request-log.js";
import { World } from "../world/world.js";
import type { MockOptions } from "./mock-options.js";
import { type Prepared, prepare } from "./prepare.js";
import { createPipeline, type Pipeline, type PipelineOptions } from "./request-pipeline.js";

/** What an app needs to know of the server that it runs in. */
export interface Host extends Pick<ControlRoutesOptions, "password" | "sandboxes"> {
  /** Both are empty until the mock listens. */
  addresses(): { origin: string; ldapUrl: string };
}

/** A contract with its dialect, over one world. `--watch` replaces the contract, and the world stays. */
export class MockApp {
  readonly control: Control;
  #pipeline: Pipeline;
  readonly #webhooks: WebhookEdge;
  readonly #pipelineOptions: PipelineOptions;

  /** A sandbox has a `prefix`. */
  private constructor(
    private prepared: Prepared,
    backend: OpenBackend,
    accounts: Accounts,
    private readonly host: Host,
    private readonly prefix = "",
  ) {
    const { options } = prepared;
    const { onError = console.error } = options;
    const root = (): string => host.addresses().origin + prefix;
    this.#pipelineOptions = {
      ...options,
      ...{ password: host.password, sandboxes: host.sandboxes, onRequest: this.onRequest },
      // The one receiver could not tell whose events it got.
      webhookUrl: prefix === "" ? options.webhookUrl : undefined,
      urls: () => ({
        url: root() + this.control.contract.basePath,
        ldapUrl: prefix === "" ? host.addresses().ldapUrl : "",
      }),
    };
    const world = new World(backend, { ...options, onRequest: this.onRequest, originOf: root });
    const dialect = dialectOver(backend, world.events, prepared, world, accounts);
    this.control = new Control(world, dialect, accounts, prepared.handlers);
    this.#webhooks = new WebhookEdge(world, { ...this.#pipelineOptions, onError });
    this.#pipeline = createPipeline(
      prepared.tree.contract,
      dialect,
      this.control,
      this.#webhooks,
      this.#pipelineOptions,
    );
  }

  static async open(options: MockOptions, host: Host): Promise<MockApp> {
    const prepared = await prepare(options);
    const backend = await openBackend(prepared.tree, { ...options, addRecords: prepared.addRecords });
    try {
      const accounts = new Accounts();
      accounts.users = usersOf(options);
      return new MockApp(prepared, backend, accounts, host);
    } catch (error) {
      backend.close();
      throw error;
    }
  }

  readonly serve: Next<HttpRequest> = (request) => this.#pipeline.serve(request);
  readonly hasSocketAt = (url: string): boolean => this.#pipeline.hasSocketAt(url);

  readonly onRequest: PipelineOptions["onRequest"] = (entry, exchange) => {
    this.control.world.requests.add(entry, exchange);
    const { onRequest } = this.prepared.options;
    const url = this.prefix + withoutSecrets(entry.url);
    onRequest?.(url === entry.url ? entry : { ...entry, url });
  };

  /** Another world, which starts from the fixtures. */
  fork(prefix: string): MockApp {
    const { prepared, control } = this;
    return new MockApp(
      prepared,
      forkBackend(control.backend, prepared.options.logLength),
      control.accounts,
      this.host,
      prefix,
    );
  }

  /** Serves another contract, with the same records, here and in the forks. When it throws, the present one goes on. */
  async reload(options: MockOptions, forks: () => MockApp[]): Promise<void> {
    const prepared = await prepare(options);
    const backend = await openBackend(
      prepared.tree,
      { ...options, addRecords: prepared.addRecords },
      this.control.backend,
    );
    await this.#switchTo(prepared, backend);
    this.control.accounts.users = usersOf(options);
    for (const fork of forks())
      await fork.#switchTo(prepared, forkBackend(backend, options.logLength, fork.control.backend));
  }

  close(): void {
    const { world } = this.control;
    this.#webhooks.close();
    this.#pipeline.endStreams();
    world.streams.cutUnlisted();
    world.events.close();
    world.backend.close();
  }

  async #switchTo(prepared: Prepared, backend: OpenBackend): Promise<void> {
    const { control } = this;
    const { world, accounts, backend: earlier } = control;
    const earlierEvents = world.events;
    const { contract } = prepared.tree;
    const isFileOnly = contract === noContract && control.contract === noContract;
    try {
      const events = world.hubFor(backend);
      const dialect = dialectOver(backend, events, prepared, world, accounts);
      const pipeline = createPipeline(contract, dialect, control, this.#webhooks, this.#pipelineOptions);
      // An upstream's records are not this mock's to change.
      const warnings = backend.hasUpstream ? [] : await carryOver(earlier, backend, isFileOnly);
      for (const warning of this.prefix === "" ? warnings : []) prepared.options.onWarning?.(warning);
      [world.backend, world.events, control.dialect, this.#pipeline] = [backend, events, dialect, pipeline];
    } catch (error) {
      backend.close();
      throw error;
    }
    this.prepared = prepared;
    control.handlerSets = control.handlerSets.with(-1, prepared.handlers);
    // Their events have the shapes of the earlier contract. Their cookies still work.
    if (!isFileOnly) world.streams.cutAll();
    earlierEvents.close();
    earlier.close();
  }
}

/** Fits the records to the next contract, or writes what has changed in an LDIF file. It resolves to warnings. */
async function carryOver(earlier: OpenBackend, next: OpenBackend, isFileOnly: boolean): Promise<string[]> {
  const { store } = next;
  if (isFileOnly) {
    const [before, after] = [earlier.initialState().entries, next.initialState().entries];
    return store.write(({ transaction }) => applyEdits(store.directory, transaction, before, after));
  }
  const { migrateRecords } = await import("../state/resources/migrate-records.js");
  return store.write((writer) => migrateRecords(writer, earlier.store.tree));
}

function dialectOver(
  backend: OpenBackend,
  events: EventHub,
  prepared: Prepared,
  world: World,
  accounts: Accounts,
): Dialect {
  const { seed, dynamic, auth, onWarning } = prepared.options;
  return prepared.createDialect(backend, {
    ...{ seed, dynamic, events, onWarning, accounts: auth ? accounts : undefined },
    onAction: (call) => world.actions.add(call),
  });
}
