import type { AddressInfo } from "node:net";
import type { FastifyInstance } from "fastify";
import type { DialectName } from "../../runtime/contract/contract.js";
import { Accounts, usersOf } from "../auth/accounts.js";
import { Control, type Served } from "../control/control.js";
import type { Backend, Dialect, DialectOptions } from "../dialects/dialect.js";
import { openBackend } from "../world/open-backend.js";
import type { MockOptions } from "./mock-options.js";
import { createHttpServer, type HttpOptions } from "./request-pipeline.js";

/** Each is loaded only when it is used, to keep start-up short. */
const dialects: Record<DialectName, () => Promise<(backend: Backend, options: DialectOptions) => Dialect>> = {
  subman: async () => (await import("../dialects/subman/subman-dialect.js")).submanDialect,
  semp: async () => (await import("../dialects/semp/semp-dialect.js")).sempDialect,
  ditto: async () => (await import("../dialects/ditto/ditto-dialect.js")).dittoDialect,
  rest: async () => (await import("../dialects/rest/rest-dialect.js")).restDialect,
};

/** The versions of a contract that one HTTP port serves in turn. Without `--watch` there is only the first. */
export class Editions {
  readonly control: Control;
  #current: Served | undefined;
  /** The first app holds the port, and passes its requests to the latest. */
  #apps: { first: FastifyInstance; latest: FastifyInstance } | undefined;

  constructor(private readonly httpOptions: HttpOptions & Pick<MockOptions, "maxStreams">) {
    this.control = new Control(() => this.current, new Accounts(), httpOptions.maxStreams);
  }

  get current(): Served {
    if (!this.#current) throw new Error("No contract is being served yet");
    return this.#current;
  }

  /** Serves a contract, with the records of the one before. When it throws, that one goes on. */
  async open(options: MockOptions): Promise<void> {
    const { contract, onWarning } = options;
    if (options.auth && contract.dialect === "rest" && contract.operations.every(({ security }) => !security.length))
      onWarning?.("warning: no operation has a security requirement, so --auth enforces nothing.");
    const { control } = this;
    const earlier = this.#current;
    const createDialect = await dialects[contract.dialect]();
    const refit =
      earlier && options.upstream === undefined ? await import("../state/resources/migrate-records.js") : undefined;
    const backend = await openBackend(options, earlier?.backend);
    try {
      const dialect = createDialect(backend, {
        ...options,
        accounts: options.auth ? control.accounts : undefined,
        onAction: (call) => control.actionLog.add(call),
      });
      this.#current = { backend, dialect };
      const app = createHttpServer(dialect, control, this.httpOptions);
      await app.ready();
      if (earlier && refit) {
        const warnings = await backend.store.write((writer) =>
          refit.migrateRecords(writer, earlier.backend.store.tree),
        );
        for (const warning of warnings) onWarning?.(warning);
      }
      this.#routeTo(app);
    } catch (error) {
      this.#current = earlier;
      backend.close();
      throw error;
    }
    control.accounts.users = usersOf(options);
    // Their events have the shapes of the earlier contract. Their cookies still work.
    control.openStreams.cutAll();
    earlier?.backend.close();
  }

  /** Resolves to the port. */
  async listen(host: string, port: number): Promise<number> {
    await this.#apps?.first.listen({ host, port });
    return (this.#apps?.first.server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const { first, latest } = this.#apps ?? {};
    this.#current?.backend.close();
    if (latest !== first) await latest?.close();
    await first?.close();
  }

  #routeTo(latest: FastifyInstance): void {
    const first = this.#apps?.first ?? latest;
    this.#apps = { first, latest };
    if (latest !== first) first.server.removeAllListeners("request").on("request", latest.routing.bind(latest));
  }
}
