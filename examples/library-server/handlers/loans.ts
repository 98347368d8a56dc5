import { Refusal, type Handlers } from "../core/exchange.js";
import { merge, type Fields } from "../core/json.js";
import type { Library } from "../core/library.js";
import { pageByCursor } from "../core/paging.js";
import { newRow } from "../core/table.js";

export function loanHandlers(library: Library): Handlers {
  const { members, loans, pendingLoans } = library;
  const requireAllowed = ({ memberId, express, days }: Fields): void => {
    if (!members.rows.has(String(memberId))) throw new Refusal(422, "There is no such member.");
    if (express && Number(days) > 14) throw new Refusal(422, "An express loan lasts at most 14 days.");
  };
  return {
    listLoans: ({ query }) => ({ status: 200, body: pageByCursor(loans.where({ memberId: query.memberId }), query) }),
    createLoan({ body }) {
      requireAllowed(body);
      const loan = newRow(library.nextLoanId(), body);
      pendingLoans.add(loan);
      library.shortly(() => {
        if (pendingLoans.delete(loan)) loans.insert(loan);
      });
      return { status: 202, location: `/loans/${loan.id}`, body: loan };
    },
    getLoan: ({ path }) => ({ status: 200, body: loans.get(path.loanId) }),
    updateLoan({ path, body }) {
      const loan = loans.get(path.loanId);
      const fields = merge(loan, body);
      requireAllowed(fields);
      return { status: 200, body: loans.replace(loan, fields) };
    },
    deleteLoan({ path }) {
      loans.remove(loans.get(path.loanId).id);
      return { status: 204 };
    },
  };
}
