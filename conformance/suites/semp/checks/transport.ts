import { preview } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { demand, demandSame } from "../answer.js";
import { overrideHeader } from "../api.js";
import { check, isChangeable, on } from "../define-check.js";
import { codes, rules } from "../rules.js";
import { secretOf, withRequired } from "./attributes.js";
import { populate } from "./paging.js";

/** A server may leave a shorter body as it is. */
const worthCompressing = 2048;

export const transportChecks = [
  check("transport/override", rules.override, on.mainIf(isChangeable), async (space, kind) => {
    const own = await space.make(kind);
    const as = (method: string): Record<string, string> => ({ [overrideHeader]: method });
    const before = (await space.config.get(own.path)).object;
    const changes = await space.change(own, 2);
    const [name = ""] = Object.keys(changes);
    const undo = { [name]: before[name] };
    (await space.config.send("POST", own.path, { headers: as("PATCH"), body: undo })).ok();
    (await space.config.get(own.path)).shows({ ...changes, ...undo });
    if (space.model.route("config", "PUT", own.path))
      (await space.config.send("POST", own.path, { headers: as("PUT"), body: own.body })).showsOnly(before);
    (await space.config.send("POST", own.path, { headers: as("GET") })).shows(own.identity);
    (await space.config.send("POST", own.path, { headers: as("DELETE") })).ok();
    (await space.config.get(own.path)).refused(codes.notFound);
  }),

  check("transport/gzip-request", rules.gzip, on.main, async (space, kind) => {
    const own = await space.draft(kind);
    await space.unchanged(own, async () => {
      (
        await space.config.send("POST", own.home, { body: own.body, headers: { "content-encoding": "gzip" } })
      ).declined();
    });
    (await space.config.send("POST", own.home, { body: own.body, gzip: true })).shows(own.identity);
  }),

  check("transport/gzip-response", rules.gzip, on.main, async (space, kind) => {
    const { home } = await populate(space, kind);
    for (const encoding of ["identity", "gzip"]) {
      const { reply, label } = (
        await space.config.send("GET", home, { headers: { "accept-encoding": encoding } })
      ).ok();
      const used = reply.headers["content-encoding"] ?? "identity";
      if (used === "identity" && encoding === "gzip" && reply.text.length < worthCompressing)
        throw new NotApplicable("the page was too short to be worth compressing");
      demandSame(used, encoding, `the Content-Encoding for ${label} with Accept-Encoding: ${encoding}`);
    }
  }),

  check("transport/content-type", rules.json, on.main, async (space, kind) => {
    const own = await space.draft(kind);
    const as = (type: string): Record<string, string> => ({ "content-type": type });
    await space.unchanged(own, async () => {
      (await space.config.send("POST", own.home, { body: own.body, headers: as("text/plain") })).declined();
    });
    (
      await space.config.send("POST", own.home, { body: own.body, headers: as("application/json; charset=utf-8") })
    ).ok();
    // As the vendor's own client does (S44).
    (await space.config.send("DELETE", own.path, { headers: as("application/json") })).ok();
  }),

  check("transport/malformed", rules.unknown, on.main, async (space, kind) => {
    const own = await space.draft(kind);
    await space.unchanged(own, async () => {
      const rawBody = JSON.stringify(own.body).slice(0, -1);
      (await space.config.send("POST", own.home, { rawBody })).refused(codes.malformed);
      for (const body of [[own.body], "text"]) (await space.config.send("POST", own.home, { body })).refused();
    });
  }),

  check(
    "transport/opaque",
    rules.opaque,
    (targets, model) =>
      targets
        .some((kind) => secretOf(kind)?.schema["x-opaque"] && model.takes("config", kind.itemPath, "opaquePassword"))
        .slice(0, 1),
    async (space, kind) => {
      const secret = secretOf(kind);
      if (!secret) return;
      const own = await space.make(kind, withRequired(secret, kind));
      const query = { opaquePassword: space.newName() };
      const answer = await space.config.get(own.path, query);
      if (!space.session.setup.connection.server.base.startsWith("https:")) return answer.declined();
      const sealed = answer.ok().object[secret.name];
      const isSealed = typeof sealed === "string" && !sealed.includes(String(own.body[secret.name]));
      demand(isSealed, `${secret.name} to be encrypted`, `it is ${preview(sealed)}`);
      const body = { ...withRequired(secret, kind), [secret.name]: sealed };
      (await space.config.write("PATCH", own.path, body, query)).ok();
      for (const length of [7, 129])
        (await space.config.get(own.path, { opaquePassword: "x".repeat(length) })).refused();
    },
  ),
];
