import type { Call } from "../core/exchange.js";
import { merge, without, type Fields } from "../core/json.js";
import type { Library } from "../core/library.js";
import { cursorAfter, pageByCursor } from "../core/paging.js";
import type { Row } from "../core/table.js";
import { answering, hearing, type Faults } from "./fault.js";

const itemsOf = (page: Fields): Row[] => page.items as Row[];

const inItsOwnBranch = ({ path }: Call, { books }: Library): Partial<Call> => ({
  path: { ...path, branchId: String(books.get(path.bookId).branchId) },
});

export const valuesAltered = {
  "text-truncated": hearing("createBook", ({ body }) => ({
    body: { ...body, title: String(body.title).slice(0, 100) },
  })),
  "unicode-mangled": hearing("createMember", ({ body }) => ({
    body: { ...body, fullName: String(body.fullName).replace(/[^ -~]/gu, "?") },
  })),
} satisfies Faults;

export const records = {
  "create-drops-field": hearing("createMember", ({ body }) => ({ body: without(body, "bornOn") })),
  "put-not-saved": {
    handlers: {
      replaceBranch: ({ path, body }, _, { branches }) => ({
        status: 200,
        body: { ...branches.get(path.branchId), ...body },
      }),
    },
  },
  "patch-not-saved": {
    handlers: {
      updateBook(call, sound, { books }) {
        const before = books.get(call.path.bookId);
        const answer = sound(call);
        books.rows.set(String(before.id), before);
        return answer;
      },
    },
  },
  "patch-drops-other-field": hearing("updateBook", ({ body }) => ({ body: { tags: null, ...body } })),
  "patch-resets-default": hearing("updateMember", ({ body }) => ({ body: { newsletter: false, ...body } })),
  "patch-ignores-null": hearing("updateMember", ({ body }) => ({ body: merge({}, body) })),
  "delete-leaves-record": {
    handlers: {
      deleteBook: (call, sound, { books }) => (books.rows.has(call.path.bookId ?? "") ? { status: 204 } : sound(call)),
    },
  },
  "deleted-still-listed": answering("listBranches", (_, __, { log, branches }) => {
    const deleted = log.after(0).filter(({ table, kind }) => table === "branches" && kind === "deleted");
    return [...branches.where(), ...deleted.map(({ record }) => record)];
  }),
  "child-read-under-other-parent": hearing("getBook", inItsOwnBranch),
  "child-deleted-under-other-parent": hearing("deleteBook", inItsOwnBranch),
  "child-listed-under-other-parent": answering("listBooks", (_, { query }, { books }) => {
    const { items, nextCursor = null } = pageByCursor(books.where({ genre: query.genre }), query);
    return { items, nextCursor };
  }),
  "write-only-in-read": answering("getMember", (_, { path }, { members }) => members.get(path.memberId)),
  "write-only-in-list": answering("listMembers", (page, _, { members }) => ({
    ...page,
    items: itemsOf(page).map(({ id }) => members.get(String(id))),
  })),
  "accepted-create-never-done": answering("createLoan", (loan, _, { pendingLoans }) => {
    pendingLoans.clear();
    return loan;
  }),
  "accepted-delete-never-done": {
    handlers: {
      deleteBranch: (call, sound, { branches }) =>
        branches.rows.has(call.path.branchId ?? "") ? { status: 202 } : sound(call),
    },
  },
} satisfies Faults;

export const listings = {
  "cursor-skips": answering("listBooks", (page, { path }, { books }) => {
    const last = Number(itemsOf(page).at(-1)?.id);
    const next = books.where({ branchId: Number(path.branchId) }).find(({ id }) => Number(id) > last);
    return page.nextCursor && next ? { ...page, nextCursor: cursorAfter(next.id) } : page;
  }),
  "cursor-repeats": answering("listBooks", (page) => {
    const lastButOne = itemsOf(page).at(-2);
    return page.nextCursor && lastButOne ? { ...page, nextCursor: cursorAfter(lastButOne.id) } : page;
  }),
  "cursor-ends-early": answering("listLoans", (page, { query }) => (query.cursor ? without(page, "nextCursor") : page)),
  "offset-skips": hearing("listMembers", ({ query }) => ({
    query: { ...query, offset: query.offset && Number(query.offset) + 1 },
  })),
  "offset-repeats": hearing("listMembers", ({ query }) => ({
    query: { ...query, offset: Math.max(0, Number(query.offset) - 1) },
  })),
  "page-exceeds-limit": hearing("listBooks", ({ query }) => ({ query: { ...query, limit: Number(query.limit) + 1 } })),
  "limit-ignored": hearing("listLoans", ({ query }) => ({ query: { ...query, limit: 10 } })),
  "filter-ignored": hearing("listBooks", ({ query }) => ({ query: without(query, "genre") })),
  "reference-filter-ignored": hearing("listLoans", ({ query }) => ({ query: without(query, "memberId") })),
  "false-filter-ignored": hearing("listMembers", ({ query }) => ({
    query: query.newsletter ? query : without(query, "newsletter"),
  })),
  "filter-finds-nothing": hearing("listMembers", ({ query }) => ({
    query: { ...query, tier: typeof query.tier === "string" ? query.tier.toUpperCase() : undefined },
  })),
} satisfies Faults;
