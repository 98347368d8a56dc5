import { NotApplicable } from "../../../results/verdicts.js";
import { Directory, splitDn } from "../../../runner/ldap-directory.js";
import { modifyDnRequest } from "../../../wire/ldap/requests.js";
import { bareCheck, on } from "../define-check.js";
import { expectNews, expectSameUuid } from "../expectations.js";
import { OwnRecord } from "../own-record.js";
import { rules } from "../rules.js";
import { subscribe } from "../subscription.js";

/** The part of the `rename` group that is about a record that gets another parent, which only LDAP can bring about. */
export const moveChecks = [
  bareCheck("rename/move", rules.move, on.nested, async (workspace, { model }) => {
    const directory = await Directory.open(workspace.session);
    const [source, destination] = [await workspace.sandbox(model.path), await workspace.sandbox(model.path)];
    const [record, neighbour] = [await source.create(), await destination.create()];
    const [oldStream, newStream] = [await subscribe(source), await subscribe(destination)];
    const dn = await directory.dnOf(oldStream.present(record).uuid);
    const neighbourDn = await directory.dnOf(newStream.present(neighbour).uuid);
    if (!dn || !neighbourDn) throw new NotApplicable("the directory at --ldap does not hold the server's records");

    // The entryUUIDs are the server's word, and may lead to other people's entries.
    if (!directory.isOwn(dn) || !directory.isOwn(neighbourDn))
      throw new NotApplicable("the DNs do not show that the entries are this run's own");

    const moved = new OwnRecord(destination, record.identity, {});
    destination.ownIds.add(moved.id);
    workspace.session.ledger.enter(moved.path);
    await directory.require(modifyDnRequest(dn, splitDn(dn).rdn, splitDn(neighbourDn).parent));

    // The server may learn of the move a little later, so its own event comes before any GET.
    await newStream.until(() => newStream.entries.some(({ id }) => id === moved.id), `add ${moved.id}`);
    await moved.read();
    const removed = await expectNews(oldStream, [["delete", record]]);
    const added = await expectNews(newStream, [["add", moved]]);
    expectSameUuid(newStream, [oldStream.present(record), ...removed, ...added], rules.move);
  }),
];
