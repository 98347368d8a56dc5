export type { Channel, Collection, Contract, Operation } from "./contract/contract.js";
export type { StreamEvent, Variant } from "./contract/operation-types.js";
export { contractPlugin } from "./fastify/contract-plugin.js";
export { contractServer } from "./fastify/contract-server.js";
export type { Handler, HandlerInput, HandlerResult, StreamHandler, StreamInput } from "./http/handler-types.js";
export { HttpError, notImplemented } from "./http/http-error.js";
export type { RequestLogEntry, ServerOptions } from "./http/server-options.js";
export type { FastifyInstance, FastifyPluginCallback } from "fastify";
export { messageValidator, type MessageValidator } from "./validation/message-validator.js";
