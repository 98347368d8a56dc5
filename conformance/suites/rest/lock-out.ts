import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { segmentsOf } from "../../../runtime/contract/path-template.js";
import { flatten, type Schema } from "../../../runtime/contract/schema.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { bears } from "../../runner/claim.js";
import type { Caller } from "./caller.js";
import { liesWithin } from "./homes.js";

const nouns = (text: string): Set<string> => new Set(text.split(" ").map(nounOf));

/** What the run's own user is, or belongs to. */
const accounts = nouns(
  "user me self whoami current account profile identity principal member membership admin person people " +
    "client application app role group team tenant realm org organization organisation workspace",
);
const credentials = nouns(
  "password passwd passphrase credential token key apikey session auth authentication authorization oauth login " +
    "logout logoff signout mfa 2fa otp totp permission acl policy security sso ldap saml allowlist whitelist " +
    "shutdown restart reboot reset",
);
const verbs = nouns(
  "rename delete remove destroy close disable deactivate suspend block ban lock revoke archive leave transfer " +
    "demote update edit email username status",
);
const loginFields =
  /passw|token|apikey|secret|login|username|^(is)?(active|enabled|disabled|locked|suspended|admin|roles?|email)$/;

/**
 * Whether a write outside the run's own records could remove, rename or lock out its user or credential.
 * A token does not say whose it is, so every account that the run did not make counts as its own.
 */
export function couldLockOut(caller: Caller, operation: Operation, values: unknown[]): boolean {
  const { collections, contract } = caller.catalog;
  const { mark, connection } = caller.session.setup;
  const texts = values.map(String);
  const names = Object.values(connection.server.headers).flatMap(namesInHeader);
  if (texts.some((text) => names.includes(text))) return true;

  const segments = segmentsOf(operation.path);
  const literals = segments.filter((segment) => !segment.startsWith("{") || segment.includes(":"));
  const has = (set: Set<string>, segment = ""): boolean =>
    [segment, ...wordsInName(segment)].some((word) => set.has(nounOf(word)));
  const fieldsOf = (schema: Schema | undefined, depth = 2): string[] =>
    Object.entries(flatten(schema ?? true, contract.schemas).properties ?? {}).flatMap(([name, field]) => [
      plainName(name),
      ...(depth > 1 ? fieldsOf(field, depth - 1) : []),
    ]);
  const isOwnName = texts.length > 0 && texts.every((text) => bears(text, mark));
  if (isOwnName && operation.path.endsWith("}")) return false;
  if (!isOwnName && literals.some((segment) => has(credentials, segment))) return true;

  const sent = fieldsOf(preferredSchema(operation.body?.content));
  const given = [
    ...sent,
    ...operation.parameters.filter((each) => each.in !== "path").map(({ name }) => plainName(name)),
  ];
  const creates = collections.some(({ operations }) => operations.create === operation.name);
  if (isOwnName || creates) return false;
  if (given.some((name) => name.includes("passw"))) return true;
  const holdsLogins = collections.some(
    ({ path, token, standsFor, record }) =>
      liesWithin(operation.path, path) &&
      ((token ?? standsFor) !== undefined || fieldsOf(record, 1).some((name) => /passw|^login$|^username$/.test(name))),
  );
  if (!holdsLogins && !literals.some((segment) => has(accounts, segment))) return false;
  const last = literals.at(-1);
  const isAccountItself = has(accounts, last) || (holdsLogins && operation.path.endsWith("}"));
  return isAccountItself || has(verbs, last) || given.some((name) => loginFields.test(name));
}

/** The credential in a header, and for Basic the user's name. */
function namesInHeader(value: string): string[] {
  const [scheme = "", credential = scheme] = value.split(" ");
  return /^basic$/i.test(scheme) ? Buffer.from(credential, "base64").toString().split(":", 1) : [credential];
}
