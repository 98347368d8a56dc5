import { credentialsIn } from "../../runtime/http/credentials.js";
import { type HttpRequest, originOf } from "../../runtime/http/http-message.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { isSameSecret, unauthenticated } from "../edges/http/credentials.js";
import { isLoopback } from "../edges/http/loopback.js";

/** Refuses a request for a control route or the console. `password` is given for a mock that others can reach. */
export function guardControl(request: HttpRequest, password: string | undefined): void {
  const { origin, "sec-fetch-site": site = "none", "sec-fetch-dest": destination } = request.headers;
  // A link from elsewhere may open the console, since the page that holds it learns nothing.
  const isLinkFollowed = request.method === "GET" && destination === "document";
  const isForeign =
    origin === undefined ? !["none", "same-origin"].includes(site) && !isLinkFollowed : origin !== originOf(request);
  if (isForeign) throw new HttpError(403, "A page from another origin cannot use the control routes");

  if (password === undefined) {
    // A page can make its own host name resolve to this machine, and would then be of the same origin.
    const hostname = request.host.replace(/:\d*$/, "");
    if (isLoopback(hostname)) return;
    throw new HttpError(403, `The control routes answer at localhost, not at ${hostname}`);
  }
  const credentials = credentialsIn(request);
  if (credentials?.scheme === "basic" && credentials.name === "admin" && isSameSecret(credentials.password, password))
    return;
  throw unauthenticated("The control routes need the user admin, with the --admin-password");
}
