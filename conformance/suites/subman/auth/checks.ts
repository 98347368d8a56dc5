import { preview } from "../../../../runtime/base/json.js";
import { advisory, type Rule, stated } from "../../../results/report.js";
import { CannotRun, NotApplicable } from "../../../results/verdicts.js";
import type { Session } from "../../../runner/session.js";
import { bareCheck, type Definition, on, withAccess } from "../define-check.js";
import { expectThat, objectIn } from "../rest/expect.js";
import type { Target } from "../targets.js";
import type { Workspace } from "../workspace.js";
import { allProbes, givenToken, isEnforced, listProbes, type Probe, send } from "./probes.js";
import { badTokens, expiryOf, scopesOf } from "./tokens.js";

const authRules = {
  enforced: advisory("R15", "A server that is given a token asks for one."),
  token: stated("R15", "A call with no token, or a bad one, gets 401 with WWW-Authenticate."),
  expired: stated("R15", "A call with an expired token gets 401 with WWW-Authenticate."),
  scope: stated("R15", "A call that lacks a scope gets 403 with error_msg, and the scope in required_scope."),
};

type Run = (workspace: Workspace, target: Target, token: string) => Promise<void>;

function check(name: string, rule: Rule, select: (target: Target) => boolean, run: Run): Definition {
  return bareCheck(name, rule, select, async (workspace, target) => {
    const token = givenToken(workspace.session);
    if (!(await isEnforced(workspace))) throw new NotApplicable("the server does not ask for a token");
    await run(workspace, target, token);
  });
}

export const authChecks = [
  withAccess(
    "reads",
    bareCheck("auth/enforced", authRules.enforced, on.first, async (workspace) => {
      givenToken(workspace.session);
      expectThat(
        await isEnforced(workspace),
        "status 401 for a listing without a token",
        "no refusal on any collection",
      );
    }),
  ),

  withAccess(
    "reads",
    check("auth/listing", authRules.token, on.topLevel, async (workspace, target, token) => {
      const probes = listProbes(workspace, target);
      await expectUnauthorized(workspace.session, probes, { "no token": undefined, ...badTokens(token) });
    }),
  ),

  check("auth/no-token", authRules.token, on.collections, async (workspace, target) => {
    await expectUnauthorized(workspace.session, await allProbes(workspace, target), { "no token": undefined });
  }),

  check("auth/bad-token", authRules.token, on.collections, async (workspace, target, token) => {
    await expectUnauthorized(workspace.session, await allProbes(workspace, target), badTokens(token));
  }),

  withAccess(
    "reads",
    check("auth/expired", authRules.expired, on.topLevel, async (workspace, target) => {
      const { expiredToken: token, readOnly } = workspace.session.setup;
      if (token === undefined)
        throw new NotApplicable("it needs a token that has expired; give one with --expired-token");
      const expiry = expiryOf(token);
      if (expiry && expiry > new Date())
        throw new CannotRun(`the expired token is valid until ${expiry.toISOString()}`);
      const probes = readOnly ? listProbes(workspace, target) : await availableProbes(workspace, target);
      await expectUnauthorized(workspace.session, probes, { "an expired token": token });
    }),
  ),

  check("auth/scope", authRules.scope, on.collections, async (workspace, target, given) => {
    const token = workspace.session.setup.limitedToken ?? given;
    const held = scopesOf(token);
    const known = workspace.contract.operations.flatMap(({ security }) =>
      security.flatMap((each) => Object.values(each).flat()),
    );
    // A scope that the contract does not know, such as a wildcard, may stand for any other.
    if (!held || (token === given && !held.every((scope) => known.includes(scope)))) throw needsLimitedToken();
    const probes = await availableProbes(workspace, target);
    // Whether a scope to write also allows reading is open.
    const lacks = (scope: string): boolean =>
      !held.includes(scope) && !held.includes(scope.replace(/^read:/, "write:"));
    const forbidden = probes.filter(({ scopes }) => scopes.some(lacks));
    if (forbidden.length === 0) throw needsLimitedToken();
    for (const probe of forbidden) await expectForbidden(workspace.session, probe, token, probe.scopes.filter(lacks));
  }),
];

/** Where the run's token may not create records, a top-level listing can still be tried. */
function availableProbes(workspace: Workspace, target: Target): Promise<Probe[]> {
  return allProbes(workspace, target).catch((error: unknown) => {
    if (!(error instanceof NotApplicable && on.topLevel(target))) throw error;
    return listProbes(workspace, target);
  });
}

function needsLimitedToken(): NotApplicable {
  return new NotApplicable("it needs a JWT that lacks the collection's scope; give one with --limited-token");
}

/** A finding shows no body here, because the server may repeat a token that is close to the real one. */
async function expectUnauthorized(
  session: Session,
  probes: Probe[],
  tokens: Record<string, string | undefined>,
): Promise<void> {
  for (const [flaw, token] of Object.entries(tokens)) {
    for (const probe of probes) {
      const { status, headers } = await send(session, probe, token);
      const call = `${probe.method} ${probe.path} with ${flaw}`;
      expectThat(status === 401, `status 401 for ${call}`, `status ${status}`);
      expectThat(Boolean(headers["www-authenticate"]), `WWW-Authenticate in the 401 for ${call}`, "no such header");
    }
  }
}

async function expectForbidden(session: Session, probe: Probe, token: string, lacking: string[]): Promise<void> {
  const reply = await send(session, probe, token);
  if (reply.status === 401) throw new CannotRun("the server does not take the limited token");
  const call = `${probe.method} ${probe.path} without ${lacking.join(" and ")}`;
  expectThat(reply.status === 403, `status 403 for ${call}`, `status ${reply.status}`);
  if (probe.isStream) return;
  const { error_msg: message, required_scope: required } = objectIn(reply);
  expectThat(typeof message === "string", `an error_msg in the 403 for ${call}`, preview(message));
  const isNamed = Array.isArray(required) && lacking.some((scope) => required.includes(scope));
  expectThat(isNamed, `a required_scope array that names it in the 403 for ${call}`, preview(required));
}
