import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";

export const rootHandlers = ({ access }: Core): Pick<Handlers, "getRoot"> => ({
  getRoot: ({ request }) => ({ status: 200, body: access.permissionsBelow("", request.headers.authorization) }),
});
