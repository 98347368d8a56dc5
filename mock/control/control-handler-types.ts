import type { Handlers } from "../../generated/control/handlers.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";

/** The generated handler types, with the core's own request in place of Fastify's. */
export type ControlHandlers = {
  [Name in keyof Handlers]: (
    input: Omit<Parameters<Handlers[Name]>[0], "request"> & { request: HttpRequest },
  ) => ReturnType<Handlers[Name]>;
};
