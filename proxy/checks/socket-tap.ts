import type { Writable } from "node:stream";
import * as ws from "ws";
import { eventLimit } from "../../common/events/sse-parser.js";
import type { Channel, Contract } from "../../runtime/contract/contract.js";
import { socketsOf } from "../../runtime/contract/sockets.js";
import type { Tap } from "../relay/pass-on.js";
import { checkMessage } from "./check-message.js";
import { unchecked } from "./finding.js";
import type { StreamJudge } from "./stream-tap.js";

/** The package exports its reader of frames, but its types leave that out. */
const { Receiver } = ws as unknown as {
  Receiver: new (options: { isServer: boolean; maxPayload: number }) => Writable;
};

/** Checks the text messages that go one way on a WebSocket. `request` is the way from the client. */
export function socketTap(
  side: "request" | "response",
  channels: Channel[],
  contract: Contract,
  judge: StreamJudge,
): Tap {
  const messages = socketsOf(contract)
    .filter(({ channel }) => channels.includes(channel))
    .flatMap(({ sent, received }) =>
      side === "request"
        ? received.map(({ message }) => message)
        : [...sent, ...received.flatMap(({ replies }) => replies)],
    );
  let allowed: 0 | undefined;
  const receiver = new Receiver({ isServer: side === "request", maxPayload: eventLimit });
  receiver.on("error", ({ message }) => judge(unchecked([side, "stream"], `cannot be read: ${message}`)));
  receiver.on("message", (data: Buffer, isBinary: boolean) => {
    const found = isBinary ? undefined : checkMessage(side, data.toString(), messages, contract.schemas);
    if (found && judge(found)) allowed = 0;
  });
  return (chunk) => {
    // It unmasks in place, so it gets a copy. It tells of each message before `write` returns.
    if (receiver.writable) receiver.write(Buffer.from(chunk));
    return Promise.resolve(allowed);
  };
}
