import type { ChannelInterface, SecuritySchemeInterface, ServerInterface } from "@asyncapi/parser";
import { getOwn, setOwn } from "../../../runtime/base/json.js";
import type { Security, SecurityScheme } from "../../../runtime/contract/contract.js";

type Requirements = Security["requirements"];
type DeclaredScheme = Partial<SecurityScheme>;

/** What a client of a channel must show over HTTP: what one of its servers asks, and what each of its operations does. */
export function readSecurity(source: ChannelInterface): Security | undefined {
  const schemes: Security["schemes"] = {};
  const requirementsOf = (part: Pick<ServerInterface, "security">): Requirements =>
    part.security().map((requirement) =>
      Object.fromEntries(
        requirement.all().map((each) => {
          const scheme = asOpenApi(each.scheme().json<DeclaredScheme | undefined>() ?? {});
          const name = nameOf(each.scheme(), scheme, source);
          setOwn(schemes, name, scheme);
          return [name, each.scopes()];
        }),
      ),
    );
  const servers = source.servers().filterBy((server) => /^(https?|sse|wss?|websockets?)$/i.test(server.protocol()));
  const parts = [servers.flatMap(requirementsOf), ...source.operations().all().map(requirementsOf)];
  const [first, ...others] = parts.filter((part) => part.length > 0);
  return first && { requirements: others.reduce(both, first), schemes };
}

function both(some: Requirements, others: Requirements): Requirements {
  const all = some.flatMap((one) =>
    others.map((other) =>
      Object.fromEntries(
        Object.keys({ ...one, ...other })
          .sort()
          .map((name) => [name, [...new Set([one, other].flatMap((each) => getOwn(each, name) ?? []))].sort()]),
      ),
    ),
  );
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

function asOpenApi({ type = "oauth2", scheme, in: place, name }: DeclaredScheme): SecurityScheme {
  if (type === "httpApiKey") return { type: "apiKey", in: place, name };
  if (type === "X509") return { type: "mutualTLS" };
  if (type === "http") return { type, scheme };
  // AsyncAPI's own `apiKey` is sent as a user name or a password.
  return /^(userPassword|apiKey|plain)$/.test(type) ? { type: "http", scheme: "basic" } : { type };
}

/** AsyncAPI 3 refers to a scheme or repeats it, and either way the parser has lost its name. */
function nameOf(given: SecuritySchemeInterface, scheme: SecurityScheme, source: ChannelInterface): string {
  if (given.id()) return given.id();
  const { parsed } = source.meta("asyncapi") as {
    parsed: { components?: { securitySchemes?: Record<string, DeclaredScheme> } };
  };
  const declared = Object.entries(parsed.components?.securitySchemes ?? {});
  const [name] =
    declared.find(([, each]) => each === given.json<DeclaredScheme>()) ??
    declared.find(([, each]) => JSON.stringify(asOpenApi(each)) === JSON.stringify(scheme)) ??
    [];
  return name ?? scheme.name ?? scheme.scheme ?? scheme.type;
}
