import { credentialsIn } from "../../runtime/http/credentials.js";
import { roundIntegers } from "../../runtime/base/exact-json.js";
import type { Control } from "./control.js";
import type { ControlHandlers } from "./control-handler-types.js";

type TokenResult = Awaited<ReturnType<ControlHandlers["token"]>>;

/** RFC 6749, for the client credentials and password grants. */
export function tokenHandler(control: Control): ControlHandlers["token"] {
  const { accounts } = control;
  return async ({ body = {}, request }) => {
    const { grant_type: grant = "client_credentials", username = "", password = "", scope } = body;
    if (grant !== "client_credentials" && grant !== "password")
      return refusal("unsupported_grant_type", "grant_type must be client_credentials or password");
    const owner = grant === "password" ? accounts.findByPassword({ name: username, password }) : undefined;
    if (grant === "password" && !owner) return refusal("invalid_grant", "The user name or password is wrong");

    const credentials = credentialsIn(request);
    const client = body.client_id ?? (credentials?.scheme === "basic" ? credentials.name : undefined);
    const subject = username || accounts.users.find(({ name }) => name === client)?.name;
    const allowed = scope?.split(" ").filter((each) => each !== "" && (owner?.scopes?.includes(each) ?? true));
    const expiresIn = roundIntegers(body.expires_in ?? 3600) as number;
    const { token, scopes } = await accounts.issueToken({ subject, expiresIn, scopes: allowed }, control.contract);
    return {
      status: 200,
      headers: { "cache-control": "no-store" },
      body: { access_token: token, token_type: "Bearer", expires_in: expiresIn, scope: scopes.join(" ") },
    };
  };
}

function refusal(error: "invalid_grant" | "unsupported_grant_type", description: string): TokenResult {
  return { status: 400, body: { error, error_description: description } };
}
