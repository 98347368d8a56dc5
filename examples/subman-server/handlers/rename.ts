import type { Handlers } from "livespec/subman";
import { originOf } from "../core/address.js";
import type { Core } from "../core/core.js";

export const renameHandlers = ({ access, writes }: Core): Pick<Handlers, "rename"> => ({
  rename({ body: { url, id }, request }) {
    // The scope depends on the body, which the hook in server.ts has not seen.
    const refusal = access.refusalOf({ method: "POST", url, authorization: request.headers.authorization });
    if (refusal) return { status: 403, body: { required_scope: [], ...refusal.body } };
    return { status: 200, body: {}, headers: { Location: originOf(request) + writes.rename(url, id).path } };
  },
});
