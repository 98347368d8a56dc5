import { EmittedLog } from "./events/emitted-log.js";
import { EventHub, type HubOptions } from "./events/event-hub.js";
import { Faults } from "./faults.js";
import type { OpenBackend } from "./open-backend.js";
import { OpenStreams } from "./open-streams.js";
import { Recent } from "./recent.js";
import { RequestLog } from "./request-log.js";
import type { ActionCall } from "./world-types.js";

export interface WorldOptions extends HubOptions {
  maxStreams?: number;
}

/** One directory with its log, and all that is remembered of the clients that use it. */
export class World {
  readonly faults = new Faults();
  readonly streams: OpenStreams;
  readonly requests = new RequestLog();
  readonly actions = new Recent<ActionCall>();
  /** For edges that remember clients themselves. A reset calls them before it changes any record. */
  readonly resetListeners = new Set<() => void>();
  /** A reload replaces it, and then closes the earlier one. The cookies of that one still work. */
  events: EventHub;
  readonly #emitted = new EmittedLog();

  constructor(
    /** A reload replaces it with another view of the same directory. */
    public backend: OpenBackend,
    private readonly options: WorldOptions,
  ) {
    this.streams = new OpenStreams(this.faults, options.maxStreams);
    this.events = this.hubFor(backend);
  }

  hubFor(backend: OpenBackend): EventHub {
    return new EventHub(backend, this.#emitted, this.options);
  }
}
