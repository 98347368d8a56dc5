import { without } from "../core/json.js";
import { answering, type Faults } from "./fault.js";

export const responses = {
  "undeclared-status": { handlers: { createBook: (call, sound) => ({ ...sound(call), status: 200 }) } },
  "missing-header": { handlers: { createMember: (call, sound) => ({ ...sound(call), location: undefined }) } },
  "missing-field": answering("getBranch", (branch) => without(branch, "createdAt")),
  "missing-field-after-action": answering("archiveBook", (book) => without(book, "genre")),
  "wrong-type": answering("listMembers", (page) => ({ ...page, total: String(page.total) })),
  "wrong-format": answering("updateLoan", (loan) => ({ ...loan, updatedAt: new Date().toUTCString() })),
  "null-for-absent": answering("getMember", (member) => ({ email: null, ...member })),
} satisfies Faults;
