import { Refusal, type Call, type Handlers } from "../core/exchange.js";
import { merge } from "../core/json.js";
import type { Library } from "../core/library.js";
import { pageByCursor } from "../core/paging.js";
import { newRow, type Row } from "../core/table.js";

export function bookHandlers(library: Library): Handlers {
  const { branches, books } = library;
  const bookAt = ({ branchId, bookId }: Call["path"]): Row => {
    const book = books.get(bookId);
    if (book.branchId !== branches.get(branchId).id) throw new Refusal(404, "This branch has no such book.");
    return book;
  };
  return {
    listBooks({ path, query }) {
      const rows = books.where({ branchId: branches.get(path.branchId).id, genre: query.genre });
      const { items, nextCursor = null } = pageByCursor(rows, query);
      return { status: 200, body: { items, nextCursor } };
    },
    createBook({ path, body }) {
      const branchId = branches.get(path.branchId).id;
      const book = books.insert(newRow(library.nextNumber(), { branchId, ...body, status: "available" }));
      return { status: 201, location: `/branches/${branchId}/books/${book.id}`, body: book };
    },
    getBook: ({ path }) => ({ status: 200, body: bookAt(path) }),
    replaceBook({ path, body }) {
      const book = bookAt(path);
      return { status: 200, body: books.replace(book, { branchId: book.branchId, ...body, status: book.status }) };
    },
    updateBook({ path, body }) {
      const book = bookAt(path);
      return { status: 200, body: books.replace(book, merge(book, body)) };
    },
    deleteBook({ path }) {
      books.remove(bookAt(path).id);
      return { status: 204 };
    },
    archiveBook({ path }) {
      const book = bookAt(path);
      if (book.status === "archived") throw new Refusal(409, "The book is archived already.");
      return { status: 200, body: books.replace(book, { ...book, status: "archived" }) };
    },
  };
}
