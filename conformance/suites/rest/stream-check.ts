import { messagesNamed } from "../../../common/events/messages-named.js";
import type { ServerEvent } from "../../../common/events/sse-parser.js";
import { preview } from "../../../runtime/base/json.js";
import type { Channel, Operation } from "../../../runtime/contract/contract.js";
import { essenceOf, eventStreamType, isJsonLinesType } from "../../../runtime/contract/media.js";
import { CannotRun, Deviation, NotApplicable } from "../../results/verdicts.js";
import { type Caller, label, pathValues } from "./caller.js";
import { payloadFlaw } from "./events/payloads.js";
import { streamRequest } from "./events/stream-request.js";
import { Places } from "./places.js";
import { rules } from "./rules.js";

const eventsWanted = 3;

/** Judges the first few events. A contract cannot say when one must come, so a silent stream is judged by its head. */
export async function checkStream(caller: Caller, channel: Channel, operation: Operation): Promise<void> {
  const place = await new Places(caller, false).for(operation);
  const request = await streamRequest(caller, channel, operation, { path: pathValues(operation, place) });
  const { path } = request;
  const types = channel.stream?.lineTypes?.map(essenceOf) ?? [eventStreamType];
  const seen = { status: 0, events: 0 };
  const stream = caller.session.openStream({
    ...request,
    onHead: (head) => {
      seen.status = head.status;
      const type = essenceOf(head.headers["content-type"] ?? "");
      if (head.status === 401 || head.status === 403)
        throw new CannotRun(`GET ${path} answered ${head.status}. Give credentials with -H`);
      if (head.status === 404 && place.isGuessed) return;
      if (head.status === 200 && (types.includes(type) || (request.isLines && isJsonLinesType(type)))) return;
      throw new Deviation({
        rule: rules.events,
        expected: `${label(operation)} to open a stream`,
        actual: `it answered ${head.status} with ${preview(type)}`,
      });
    },
    onEvent: (event) => {
      if (event.data === "" || event.data === channel.stream?.endMarker) return;
      const actual = problemWith(event, channel, caller);
      if (actual !== undefined)
        throw new Deviation({
          rule: rules.events,
          expected: `the events of ${channel.address} to be as declared`,
          actual,
        });
      seen.events++;
    },
  });
  await stream
    .until(() => seen.events >= eventsWanted, { expected: `an answer to GET ${path}` })
    .catch((error: unknown) => {
      const isJustQuiet = error instanceof Deviation && error.details.rule === undefined && seen.status !== 0;
      if (!isJustQuiet) throw error;
    });
  if (seen.status === 404) throw new NotApplicable(`there is nothing at ${path}`);
}

function problemWith({ type, data }: ServerEvent, channel: Channel, { catalog }: Caller): string | undefined {
  const problems = messagesNamed(channel, type).map((message) => payloadFlaw(catalog.contract, message, data));
  if (problems.length === 0) return `the event ${preview(type)} is not declared`;
  return problems.includes(undefined) ? undefined : problems[0];
}
