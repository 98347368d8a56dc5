import type { Channel } from "../../../runtime/contract/contract.js";
import { type Candidate, readCandidate } from "../../../runtime/sockets/channel-router.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { EventHub } from "../../world/events/event-hub.js";

/** What one connection carries. */
export interface Scope {
  channels: [Channel, ...Channel[]];
  parameters: Record<string, string>;
}

/** The channels whose parameters and query the URL fits. It refuses with 400 when there is none. */
export function scopeOf(candidates: Candidate[], url: string, { contract }: EventHub): Scope {
  const problems = candidates.map((candidate) => readCandidate(candidate, url, contract.schemas).problem);
  const fitting = candidates.filter((_, index) => problems[index] === undefined);
  const [first, ...others] = fitting.map(({ channel }) => channel);
  if (!first) throw new HttpError(400, problems[0] ?? "No channel is here");
  const parameters = Object.fromEntries(fitting.flatMap((each) => Object.entries(each.parameters)));
  return { channels: [first, ...others], parameters };
}
