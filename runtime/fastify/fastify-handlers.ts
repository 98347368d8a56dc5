import type { FastifyRequest } from "fastify";
import type * as core from "../http/handler-types.js";

export type HandlerInput<Op> = core.HandlerInput<Op, FastifyRequest>;
export type StreamInput<Op> = core.StreamInput<Op, FastifyRequest>;

export type Handler<Op, V = never> = core.Handler<Op, V, FastifyRequest>;
export type StreamHandler<Op, Event> = core.StreamHandler<Op, Event, FastifyRequest>;
