import { apiAt } from "./api.js";
import { startCli } from "./processes.js";

/** A process that needs more heap than this dies, and its test fails. The time-out of a test caps its time. */
export const capped = { env: { NODE_OPTIONS: "--max-old-space-size=192" } };

/** A `livespec mock` process under the cap. */
export async function startCappedMock(...args: string[]) {
  const program = startCli(["mock", ...args, "--port", "0", "--ldap-port", "0", "--quiet"], capped);
  const [, url, ldapUrl] = await program.waitFor(/listening on (http\S+)\nLDAP on (\S+)\n/);
  return { ...apiAt(url), ldapUrl, output: program.output };
}

export const mebibyte = 2 ** 20;
export const nested = (depth: number, open = "[", core = "", close = "]") =>
  open.repeat(depth) + core + close.repeat(depth);
