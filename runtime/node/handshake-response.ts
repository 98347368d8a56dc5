import { type IncomingMessage, ServerResponse } from "node:http";

/** Node gives an upgrade only its socket, but it may get an ordinary answer. Undefined once the socket is dropped. */
export function handshakeResponse(message: IncomingMessage): ServerResponse | undefined {
  const { socket } = message;
  socket.on("error", () => socket.destroy());
  const response = new ServerResponse(message).on("finish", () => socket.destroySoon());
  response.shouldKeepAlive = false;
  try {
    response.assignSocket(socket);
  } catch {
    // The client has not waited for the answer to an earlier request.
    return void socket.destroy();
  }
  return response;
}
