import type { Handlers } from "../core/exchange.js";
import type { Library } from "../core/library.js";
import { newRow } from "../core/table.js";

export function branchHandlers(library: Library): Handlers {
  const { branches, books } = library;
  return {
    listBranches: () => ({ status: 200, body: branches.where() }),
    createBranch({ body }) {
      branches.requireUnique("name", body);
      return { status: 201, body: branches.insert(newRow(library.nextNumber(), body)) };
    },
    getBranch: ({ path }) => ({ status: 200, body: branches.get(path.branchId) }),
    replaceBranch({ path, body }) {
      const branch = branches.get(path.branchId);
      branches.requireUnique("name", body, branch);
      return { status: 200, body: branches.replace(branch, body) };
    },
    deleteBranch({ path }) {
      const { id } = branches.get(path.branchId);
      library.shortly(() => {
        for (const book of books.where({ branchId: id })) books.remove(book.id);
        branches.remove(id);
      });
      return { status: 202 };
    },
  };
}
