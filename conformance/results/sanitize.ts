import type { CheckResult } from "./report.js";

export type Sanitize = (text: string) => string;

const sensitiveHeader = /auth|token|key|secret|cookie|pass|session/i;
/** This many characters give a secret away even when a message has cut off the rest. */
const tellingLength = 8;

/** Makes text safe to show: without the headers' secrets or any others, and without characters that steer a terminal. */
export function createSanitizer(headers: Record<string, string>, more: (string | undefined)[] = []): Sanitize {
  const secrets = Object.entries(headers)
    .flatMap(([name, value]) => secretsIn(name, value))
    .concat(more.flatMap((secret) => (secret ? [secret] : [])))
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)])
    .sort((left, right) => right.length - left.length);
  return (text) =>
    secrets
      .reduce(redact, text)
      .replace(
        /[\p{Cc}\p{Cf}\p{Cs}\p{Noncharacter_Code_Point}\p{Zl}\p{Zp}]/gu,
        (char) => `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`,
      );
}

export function sanitizeResult(result: CheckResult, sanitize: Sanitize): CheckResult {
  const findings = result.findings.map(({ rule, expected, actual, trace, serverSaid, reproduction }) => ({
    rule,
    expected: sanitize(expected),
    actual: sanitize(actual),
    trace: trace.map(sanitize),
    ...(serverSaid !== undefined && { serverSaid: sanitize(serverSaid) }),
    ...(reproduction && { reproduction: reproduction.map(sanitize) }),
  }));
  return { ...result, target: sanitize(result.target), findings, reason: result.reason && sanitize(result.reason) };
}

function secretsIn(name: string, value: string): string[] {
  if (!sensitiveHeader.test(name)) return value.length < tellingLength ? [] : [value];
  const credential = value.replace(/^[A-Za-z]+ +/, "");
  const password = /^basic /i.test(value) ? Buffer.from(credential, "base64").toString().replace(/^.*?:/, "") : "";
  const cookies = /cookie/i.test(name) ? value.split(";").map((pair) => pair.replace(/^.*?=/, "")) : [];
  return [credential, password, ...cookies].filter((secret) => secret !== "");
}

function redact(text: string, secret: string): string {
  const start = secret.slice(0, tellingLength);
  let clean = "";
  let from = 0;
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, from)) {
    let length = start.length;
    while (length < secret.length && text[at + length] === secret[length]) length += 1;
    clean += `${text.slice(from, at)}***`;
    from = at + length;
  }
  return clean + text.slice(from);
}
