import type { FastifyRequest } from "fastify";
import type { SocketShape } from "../contract/operation-types.js";
import type * as core from "../http/handler-types.js";
import type * as sockets from "../sockets/socket-handlers.js";

export type HandlerInput<Op> = core.HandlerInput<Op, FastifyRequest>;
export type StreamInput<Op> = core.StreamInput<Op, FastifyRequest>;

export type Handler<Op, V = never> = (
  input: HandlerInput<Op>,
) => core.HandlerResult<Op, V> | Promise<core.HandlerResult<Op, V>>;

/** To refuse with a status, throw an `HttpError` before the first event. */
export type StreamHandler<Op, Event> = (input: StreamInput<Op>) => AsyncIterable<Event> | Promise<AsyncIterable<Event>>;

export type SocketHandler<Shape extends SocketShape> = sockets.SocketHandler<Shape, FastifyRequest>;
