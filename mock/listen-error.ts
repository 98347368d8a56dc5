import { InputError } from "../runtime/input/input-error.js";

const causes: Record<string, string> = {
  EADDRINUSE: "the port is in use",
  EACCES: "this user may not open that port",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host name is unknown",
  EAI_AGAIN: "the host name cannot be looked up",
};

export function listenError(error: unknown, host: string, port: number): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot listen on ${host}:${port}: ${causes[code] ?? message}.`);
}
