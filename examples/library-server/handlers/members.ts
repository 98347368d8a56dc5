import { randomUUID } from "node:crypto";
import { Refusal, type Handlers } from "../core/exchange.js";
import { merge } from "../core/json.js";
import type { Library } from "../core/library.js";
import { newRow, shown } from "../core/table.js";

export const memberHandlers = ({ members, loans, pendingLoans }: Library): Handlers => ({
  listMembers({ query: { tier, newsletter, offset, limit } }) {
    const rows = members.where({ tier, newsletter });
    const items = rows.slice(Number(offset), Number(offset) + Number(limit)).map(shown);
    return { status: 200, body: { items, total: rows.length } };
  },
  createMember({ body }) {
    members.requireUnique("username", body);
    const member = members.insert(newRow(randomUUID(), body));
    return { status: 201, location: `/members/${member.id}`, body: shown(member) };
  },
  getMember: ({ path }) => ({ status: 200, body: shown(members.get(path.memberId)) }),
  updateMember({ path, body }) {
    const member = members.get(path.memberId);
    const fields = merge(member, body);
    members.requireUnique("username", fields, member);
    return { status: 200, body: shown(members.replace(member, fields)) };
  },
  deleteMember({ path }) {
    const { id } = members.get(path.memberId);
    if ([...loans.where(), ...pendingLoans].some(({ memberId }) => memberId === id))
      throw new Refusal(409, "The member still has loans.");
    members.remove(id);
    return { status: 204 };
  },
});
