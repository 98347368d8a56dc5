import { preview } from "../../../../runtime/base/json.js";
import type { Collection } from "../../../../runtime/contract/contract.js";
import type { Rule } from "../../../results/report.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { leadsTo } from "../ids.js";
import type { OwnRecord } from "../own-record.js";
import type { Link } from "../record-shape.js";
import type { Sandbox } from "../sandbox.js";
import { expectStatus, expectThat } from "./expect.js";
import { restRules } from "./rules.js";

/** A collection that the field may point into. */
export function targetSandbox({ workspace, model }: Sandbox, { targets }: Link): Promise<Sandbox> {
  return workspace.sandbox(targets[0] ?? peerOf(workspace.contract.collections, model));
}

/** For a field that may name anything: a top-level collection with children like this record's own top-level one. */
function peerOf(collections: Collection[], model: Collection): string {
  const segment = model.path.split("/")[3];
  const parents = collections.filter((each) => each.segment === segment).map(({ parent }) => parent);
  const plain = collections.filter(({ parent, id }) => parent === undefined && id.syntax === undefined);
  return (plain.find(({ path }) => parents.includes(path)) ?? plain[0] ?? model).path;
}

export function linkTo({ name, isArray }: Link, urls: string[]): Record<string, unknown> {
  return { [name]: isArray ? urls : urls[0] };
}

export const urlOf = ({ home, path }: OwnRecord): string => home.urlOf(path);

/** Points the record's field at the targets, with a PATCH. */
export async function setLink(record: OwnRecord, link: Link, targets: OwnRecord[]): Promise<void> {
  const reply = await record.home.call("update", record.path, linkTo(link, targets.map(urlOf)));
  // Where the contract does not settle the kind of target, the server may want another.
  if (reply.status === 400 && link.targets.length !== 1) {
    throw new NotApplicable(`the server does not take the check's target for ${link.name}`);
  }
  expectStatus(record.home, reply, 200, restRules.link);
  await record.read();
}

/** The field names exactly these records, as paths or as URLs. */
export function expectLink({ home, state }: OwnRecord, { name }: Link, targets: OwnRecord[], rule?: Rule): void {
  const urls = [state[name] ?? []].flat();
  const isMet =
    urls.length === targets.length &&
    targets.every(({ path }) => urls.some((url) => leadsTo(url, path, home.urlOf(""))));
  expectThat(
    isMet,
    `${name} to name ${targets.map(({ path }) => path).join(" and ") || "nothing"}`,
    preview(state[name]),
    rule,
  );
}
