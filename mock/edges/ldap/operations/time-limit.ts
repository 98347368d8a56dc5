import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import type { Operation } from "./operation.js";

/** As in OpenLDAP. */
const serverLimitSeconds = 3600;
const longestTimerSeconds = Math.floor(2 ** 31 / 1000);

/** Ends a search when its time is up. The server's limit spares a persistent one. It returns a function that cancels. */
export function limitTime(requestedSeconds: number, persists: boolean, operation: Operation): () => void {
  const seconds = Math.min(
    requestedSeconds > 0 ? requestedSeconds : Infinity,
    persists ? Infinity : serverLimitSeconds,
  );
  if (seconds > longestTimerSeconds) return () => undefined;
  const timer = setTimeout(
    () => operation.end(new LdapError("timeLimitExceeded", `the search took over ${seconds} s`)),
    seconds * 1000,
  );
  return () => clearTimeout(timer);
}
