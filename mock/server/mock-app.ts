import { noContract } from "../../common/contract/no-contract.js";
import { InputError } from "../../common/input/input-error.js";
import { maxPopulate } from "../../common/input/input-limits.js";
import { preview } from "../../runtime/base/json.js";
import { contractRevision } from "../../runtime/contract/upgrade-contract.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Next } from "../../runtime/http/interceptor.js";
import { Accounts, usersOf } from "../auth/accounts.js";
import { Control } from "../control/control.js";
import type { DialectModule, DialectOptions } from "../dialects/dialect.js";
import { dialects } from "../dialects/registry.js";
import { WebhookEdge } from "../edges/webhook/webhook-edge.js";
import { ResourceTree } from "../state/resources/resource-tree.js";
import { applyEdits } from "../world/apply-edits.js";
import { type BackendOptions, openBackend } from "../world/open-backend.js";
import { World } from "../world/world.js";
import type { MockOptions } from "./mock-options.js";
import { createPipeline, type Pipeline, type PipelineOptions } from "./request-pipeline.js";

/** A contract with its dialect, over one world. `--watch` replaces the contract, and the world stays. */
export class MockApp {
  #pipeline: Pipeline;
  readonly #webhooks: WebhookEdge;

  private constructor(
    readonly control: Control,
    private readonly pipelineOptions: PipelineOptions,
  ) {
    const { onError = console.error } = pipelineOptions;
    this.#webhooks = new WebhookEdge(control.world, { ...pipelineOptions, onError });
    this.#pipeline = createPipeline(control.contract, control.dialect, control, this.#webhooks, pipelineOptions);
  }

  static async open(options: MockOptions, pipelineOptions: PipelineOptions): Promise<MockApp> {
    const { createDialect, tree, addRecords } = await prepare(options);
    const backend = await openBackend(tree, { ...options, addRecords });
    try {
      const world = new World(backend, {
        ...options,
        onRequest: pipelineOptions.onRequest,
        originOf: () => URL.parse(pipelineOptions.urls().url)?.origin ?? "",
      });
      const accounts = new Accounts();
      accounts.users = usersOf(options);
      const dialect = createDialect(backend, { ...dialectOptions(options, world, accounts), events: world.events });
      return new MockApp(new Control(world, dialect, accounts), pipelineOptions);
    } catch (error) {
      backend.close();
      throw error;
    }
  }

  readonly serve: Next<HttpRequest> = (request) => this.#pipeline.serve(request);
  readonly hasSocketAt = (url: string): boolean => this.#pipeline.hasSocketAt(url);

  /** Serves another contract, with the same records. When it throws, the present one goes on. */
  async reload(options: MockOptions): Promise<void> {
    const { control } = this;
    const { world, accounts, backend: earlier } = control;
    const earlierEvents = world.events;
    const isFileOnly = [options.contract, control.contract].every((contract) => contract === noContract);
    const { createDialect, tree, addRecords } = await prepare(options);
    const { migrateRecords } = await import("../state/resources/migrate-records.js");
    const backend = await openBackend(tree, { ...options, addRecords }, earlier);
    try {
      const events = world.hubFor(backend);
      const dialect = createDialect(backend, { ...dialectOptions(options, world, accounts), events });
      const pipeline = createPipeline(tree.contract, dialect, control, this.#webhooks, this.pipelineOptions);
      // An upstream's records are not this mock's to change.
      if (options.upstream === undefined) {
        const [before, after] = [earlier.initialState().entries, backend.initialState().entries];
        const warnings = await backend.store.write((writer) =>
          isFileOnly
            ? applyEdits(backend.store.directory, writer.transaction, before, after)
            : migrateRecords(writer, earlier.store.tree),
        );
        for (const warning of warnings) options.onWarning?.(warning);
      }
      [world.backend, world.events, control.dialect, this.#pipeline] = [backend, events, dialect, pipeline];
    } catch (error) {
      backend.close();
      throw error;
    }
    accounts.users = usersOf(options);
    // Their events have the shapes of the earlier contract. Their cookies still work.
    if (!isFileOnly) world.streams.cutAll();
    earlierEvents.close();
    earlier.close();
  }

  close(): void {
    this.#webhooks.close();
    this.#pipeline.endStreams();
    this.control.world.events.close();
    this.control.backend.close();
  }
}

type Prepared = Pick<DialectModule, "createDialect"> & Pick<BackendOptions, "addRecords"> & { tree: ResourceTree };

async function prepare({ contract, populate: count = 0, seed = 1, onWarning }: MockOptions): Promise<Prepared> {
  const { createDialect, canonicalPath, upgrade, populate } = await dialects[contract.dialect]();
  if (!Number.isInteger(count) || count < 0 || count > maxPopulate)
    throw new InputError(`populate must be a whole number from 0 to ${maxPopulate}, but is ${preview(count)}.`);
  if (count > 0 && contract === noContract)
    throw new InputError("Made-up records need a contract that describes them, so an LDIF mock cannot populate.");
  if (count > 0 && !populate)
    throw new InputError(
      `The ${contract.dialect} dialect has rules that made-up records would break, so it cannot populate. Use --fixtures.`,
    );
  const current = upgrade && contract.revision !== contractRevision ? await upgrade(contract) : contract;
  const addRecords: Prepared["addRecords"] = (writer) =>
    populate?.(writer, count, seed).forEach((warning) => onWarning?.(warning));
  return {
    createDialect,
    tree: new ResourceTree(current, canonicalPath),
    addRecords: count > 0 ? addRecords : undefined,
  };
}

function dialectOptions(
  { seed, auth, onWarning }: MockOptions,
  world: World,
  accounts: Accounts,
): Omit<DialectOptions, "events"> {
  return { seed, onWarning, accounts: auth ? accounts : undefined, onAction: (call) => world.actions.add(call) };
}
