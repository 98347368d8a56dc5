import { contractRevision } from "../../runtime/contract/upgrade-contract.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Next } from "../../runtime/http/interceptor.js";
import { Accounts, usersOf } from "../auth/accounts.js";
import { Control } from "../control/control.js";
import type { DialectModule, DialectOptions } from "../dialects/dialect.js";
import { dialects } from "../dialects/registry.js";
import { ResourceTree } from "../state/resources/resource-tree.js";
import { openBackend } from "../world/open-backend.js";
import { World } from "../world/world.js";
import type { MockOptions } from "./mock-options.js";
import { createPipeline, type Pipeline, type PipelineOptions } from "./request-pipeline.js";

/** A contract with its dialect, over one world. `--watch` replaces the contract, and the world stays. */
export class MockApp {
  #pipeline: Pipeline;

  private constructor(
    readonly control: Control,
    private readonly pipelineOptions: PipelineOptions,
  ) {
    this.#pipeline = createPipeline(control.contract, control.dialect, control, pipelineOptions);
  }

  static async open(options: MockOptions, pipelineOptions: PipelineOptions): Promise<MockApp> {
    const { createDialect, tree } = await prepare(options);
    const backend = await openBackend(tree, options);
    try {
      const world = new World(backend, options.maxStreams);
      const accounts = new Accounts();
      accounts.users = usersOf(options);
      const dialect = createDialect(backend, dialectOptions(options, world, accounts));
      return new MockApp(new Control(world, dialect, accounts), pipelineOptions);
    } catch (error) {
      backend.close();
      throw error;
    }
  }

  readonly serve: Next<HttpRequest> = (request) => this.#pipeline.serve(request);

  /** Serves another contract, with the same records. When it throws, the present one goes on. */
  async reload(options: MockOptions): Promise<void> {
    const { control } = this;
    const { world, accounts, backend: earlier } = control;
    const { createDialect, tree } = await prepare(options);
    const { migrateRecords } = await import("../state/resources/migrate-records.js");
    const backend = await openBackend(tree, options, earlier);
    try {
      const dialect = createDialect(backend, dialectOptions(options, world, accounts));
      const pipeline = createPipeline(tree.contract, dialect, control, this.pipelineOptions);
      // An upstream's records are not this mock's to change.
      if (options.upstream === undefined) {
        const warnings = await backend.store.write((writer) => migrateRecords(writer, earlier.store.tree));
        for (const warning of warnings) options.onWarning?.(warning);
      }
      [world.backend, control.dialect, this.#pipeline] = [backend, dialect, pipeline];
    } catch (error) {
      backend.close();
      throw error;
    }
    accounts.users = usersOf(options);
    // Their events have the shapes of the earlier contract. Their cookies still work.
    world.streams.cutAll();
    earlier.close();
  }

  close(): void {
    this.#pipeline.endStreams();
    this.control.backend.close();
  }
}

async function prepare({
  contract,
}: MockOptions): Promise<Pick<DialectModule, "createDialect"> & { tree: ResourceTree }> {
  const { createDialect, canonicalPath, upgrade } = await dialects[contract.dialect]();
  const current = upgrade && contract.revision !== contractRevision ? await upgrade(contract) : contract;
  return { createDialect, tree: new ResourceTree(current, canonicalPath) };
}

function dialectOptions({ seed, auth, onWarning }: MockOptions, world: World, accounts: Accounts): DialectOptions {
  return { seed, onWarning, accounts: auth ? accounts : undefined, onAction: (call) => world.actions.add(call) };
}
