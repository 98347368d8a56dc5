import type { Faults } from "./fault.js";

export const security = {
  "missing-token-accepted": { admit: (_, headers) => headers.authorization === undefined },
  "wrong-token-accepted": { admit: (_, headers) => /^Bearer ./.test(headers.authorization ?? "") },
  "wrong-key-accepted": { admit: (operation, headers) => operation.includes("Loan") && "x-api-key" in headers },
  "one-read-unprotected": { admit: (operation) => operation === "getBook" },
  "one-delete-unprotected": { admit: (operation) => operation === "deleteMember" },
  "action-unprotected": { admit: (operation) => operation === "archiveBook" },
  "stream-unprotected": { admit: (operation) => operation === "watchBooks" },
} satisfies Faults;
