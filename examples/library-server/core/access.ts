import type { IncomingHttpHeaders } from "node:http";

export const credentials = { Authorization: "Bearer example-librarian-token", "X-API-Key": "example-desk-key" };

/** Whether the headers satisfy the security scheme of that name. */
export function admits(scheme: string, headers: IncomingHttpHeaders): boolean {
  return scheme === "apiKey"
    ? headers["x-api-key"] === credentials["X-API-Key"]
    : headers.authorization === credentials.Authorization;
}
