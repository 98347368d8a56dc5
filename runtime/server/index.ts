export type { Variant } from "../contract/operation-types.js";
export { problemDetails } from "../http/error-response.js";
export type { Handler, HandlerInput, HandlerResult, StreamHandler, StreamInput } from "../http/handler-types.js";
export type { CorsOptions, RequestLogEntry, ServerOptions } from "../http/server-options.js";
export type { SocketHandler } from "../sockets/socket-handlers.js";
export { HttpError, notImplemented } from "../wire/http-error.js";
export type { Authenticated, Authenticator, Scoped } from "./auth-types.js";
export { contractHandler, type WebHandler } from "./contract-handler.js";
export { contractMiddleware, type Middleware } from "./contract-middleware.js";
