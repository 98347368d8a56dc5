import { equal } from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { contract } from "../../generated/subman/contract.js";
import { setUpSlapd } from "../../mock/state/upstream/slapd-setup.js";
import { type Finding, interleave, rateFinding, type Sampler, secondsOf } from "../support/measure.js";
import { type Command, newFolder, run } from "../support/programs.js";
import { serve, serveMock } from "../support/servers.js";
import { mockArguments } from "../support/subscribers.js";

const entries = 100_000;
const suffix = "dc=example,dc=org";

function search(url: string, ...args: string[]): Command {
  return ["ldapsearch", "-x", "-o", "ldif-wrap=no", "-H", url, "-D", `cn=admin,${suffix}`, "-w", "secret", ...args];
}

export async function syncrepl(): Promise<Finding[]> {
  const mock = await serveMock(mockArguments(entries));
  const folder = newFolder();
  const [ldif, output] = [join(folder, "all.ldif"), join(folder, "output.ldif")];
  writeFileSync(ldif, await run(search(mock.ldapUrl, "-LLL", "-b", suffix)));
  const setUp = (port: string): ReturnType<typeof setUpSlapd> =>
    setUpSlapd({ contract, folder, port: Number(port), adminPassword: "secret" });
  await run([setUp("1").program, "-Tadd", "-q", "-w", "-f", join(folder, "slapd.conf"), "-l", ldif]);
  const slapd = await serve((port) => {
    const { program, args } = setUp(port);
    return [program, ...args];
  });

  let expected: string | undefined;
  const refresh =
    (url: string): Sampler =>
    async () => {
      const command = search(
        url,
        "-E",
        "sync=ro",
        "-s",
        "one",
        "-b",
        `ou=subscriber,id=example.org,ou=realm,${suffix}`,
      );
      const seconds = await secondsOf(() => run(["sh", "-c", `"$@" > ${output}`, "sh", ...command]));
      const text = readFileSync(output, "utf8");
      equal(text.match(/^# SyncState control, UUID \S+ added$/gm)?.length, entries);
      const attributes = text.replace(/^(#|control:).*\n/gm, "");
      equal(attributes === (expected ??= attributes), true, "both servers must send the same entries");
      return entries / seconds;
    };
  const rates = await interleave({ ours: refresh(mock.ldapUrl), slapd: refresh(slapd.url.replace("http", "ldap")) });
  return [rateFinding("syncrepl refresh of 100,000 entries, beside slapd", rates.ours, rates.slapd, 1)];
}
