import { Faults } from "./faults.js";
import type { OpenBackend } from "./open-backend.js";
import { OpenStreams } from "./open-streams.js";
import { Recent } from "./recent.js";
import { RequestLog } from "./request-log.js";
import type { ActionCall } from "./world-types.js";

/** One directory with its log, and all that is remembered of the clients that use it. */
export class World {
  readonly faults = new Faults();
  readonly streams: OpenStreams;
  readonly requests = new RequestLog();
  readonly actions = new Recent<ActionCall>();

  constructor(
    /** A reload replaces it with another view of the same directory. */
    public backend: OpenBackend,
    maxStreams?: number,
  ) {
    this.streams = new OpenStreams(this.faults, maxStreams);
  }
}
