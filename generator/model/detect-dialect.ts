import type { Channel, DialectName, Operation } from "../../runtime/contract/contract.js";
import { isDitto } from "../dialects/ditto/ditto-dialect.js";

export function detectDialect(operations: Operation[], channels: Channel[]): DialectName {
  if (isDitto(channels, operations)) return "ditto";
  const renames = operations.some(({ method, path }) => method === "POST" && path === "/rename");
  const subscribes =
    channels.some(({ stream }) => stream?.selector.subscribe !== undefined) ||
    operations.some(({ parameters }) => parameters.some(({ name }) => name === "subscribe"));
  return renames && subscribes ? "subman" : "rest";
}
