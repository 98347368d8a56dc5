import { InputError } from "../../common/input/input-error.js";

const causes: Record<string, string> = {
  EADDRINUSE: "the port is in use",
  EACCES: "this user may not open that port",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host name is unknown",
  EAI_AGAIN: "the host name cannot be looked up",
};

/** Listens on the first of the ports that is free. */
export async function listenOn<T>(
  host: string,
  [port = 0, ...others]: number[],
  listen: (port: number) => Promise<T>,
): Promise<T> {
  try {
    return await listen(port);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE" && others.length > 0) return listenOn(host, others, listen);
    throw new InputError(`Cannot listen on ${host}:${port}: ${causes[code] ?? message}.`);
  }
}
