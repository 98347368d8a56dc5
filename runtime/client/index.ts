export type { Contract } from "../contract/contract.js";
export type { StreamEvent, Variant } from "../contract/operation-types.js";
export type {
  Bound,
  Call,
  CallInput,
  CallResult,
  ClientOptions,
  Listed,
  PagedCall,
  RetryOptions,
  Subscribe,
  SubscribeInput,
  VariantCall,
} from "./client-types.js";
export { contractClient } from "./contract-client.js";
export { createMirror, type MirrorOptions } from "./mirror/create-mirror.js";
export type { RecordOf } from "./mirror/follow-replay.js";
export type { Mirror, MirrorChange } from "./mirror/live-mirror.js";
export { ResponseError } from "./read-response.js";
export type { Connect, RequestOptions, Socket } from "./socket/socket-types.js";
export type { Received, Subscription } from "./subscription.js";
