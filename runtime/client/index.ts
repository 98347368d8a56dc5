export type { ClientContract } from "../contract/client-contract.js";
export type { Contract } from "../contract/contract.js";
export type { StreamEvent, Variant } from "../contract/operation-types.js";
export { buildClient } from "./build-client.js";
export type {
  Bound,
  Call,
  CallInput,
  CallResult,
  ClientOptions,
  Listed,
  Paged,
  PagedCall,
  RetryOptions,
  Subscribe,
  SubscribeInput,
  VariantCall,
} from "./client-types.js";
export { contractClient } from "./contract-client.js";
export { forms } from "./forms.js";
export { streams } from "./http-stream.js";
export { createMirror } from "./mirror/create-mirror.js";
export type { RecordOf } from "./mirror/follow-replay.js";
export type { Mirror, MirrorChange } from "./mirror/live-mirror.js";
export { createReplayMirror, type MirrorOptions } from "./mirror/replay-mirror.js";
export { pages } from "./paging/page-iterators.js";
export { readJsonLines as lines } from "./read-json-lines.js";
export { ResponseError } from "./read-response.js";
export { sockets } from "./socket/channel-socket.js";
export type { Connect, RequestOptions, Socket } from "./socket/socket-types.js";
export type { Received, Subscription } from "./subscription.js";
