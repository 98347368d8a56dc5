export type { Contract } from "../contract/contract.js";
export type { StreamEvent, Variant } from "../contract/operation-types.js";
export type {
  Call,
  CallInput,
  CallResult,
  ClientOptions,
  PagedCall,
  RetryOptions,
  Subscribe,
  SubscribeInput,
  VariantCall,
} from "./client-types.js";
export { contractClient } from "./contract-client.js";
export { createMirror, type Mirror, type MirrorChange, type MirrorOptions, type RecordOf } from "./mirror.js";
export { ResponseError } from "./read-response.js";
export type { Received, Subscription } from "./subscription.js";
