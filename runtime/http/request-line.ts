import type { FastifyRequest } from "fastify";

export interface RequestLine {
  method: string;
  /** Absolute, as the client wrote it. */
  uri: string;
}

export function originOf({ protocol, host, socket }: FastifyRequest): string {
  return `${protocol}://${host || `localhost:${socket.localPort ?? ""}`}`;
}

export function requestLineOf(request: FastifyRequest): RequestLine {
  return { method: request.method, uri: originOf(request) + request.originalUrl };
}
