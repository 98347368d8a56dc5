export type { Channel, Collection, Contract, Operation } from "./contract/contract.js";
export type { StreamEvent, Variant } from "./contract/operation-types.js";
export { contractPlugin } from "./server/contract-plugin.js";
export { contractServer } from "./server/contract-server.js";
export type { Handler, HandlerInput, HandlerResult, StreamHandler, StreamInput } from "./server/handler-types.js";
export { HttpError, notImplemented } from "./server/http-error.js";
export type { RequestLogEntry, ServerOptions } from "./server/server-options.js";
export type { FastifyInstance, FastifyPluginCallback } from "fastify";
export { messageValidator, type MessageValidator } from "./validation/message-validator.js";
