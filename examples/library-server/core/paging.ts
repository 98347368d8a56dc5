import { Refusal } from "./exchange.js";
import type { Fields } from "./json.js";
import type { Row } from "./table.js";

export const cursorAfter = (id: Row["id"]): string => Buffer.from(`after:${id}`).toString("base64url");

/** The rows' ids must ascend. A cursor holds an id, so it outlives the record that it was made from. */
export function pageByCursor(rows: Row[], { cursor, limit }: Fields): { items: Row[]; nextCursor?: string } {
  const after = typeof cursor === "string" && cursor !== "" ? idIn(cursor) : undefined;
  const rest = rows.filter(
    ({ id }) => after === undefined || (typeof id === "number" ? id > Number(after) : id > after),
  );
  const items = rest.slice(0, Number(limit));
  const last = items.at(-1);
  return { items, nextCursor: last && rest.length > items.length ? cursorAfter(last.id) : undefined };
}

function idIn(cursor: string): string {
  const id = /^after:(.+)$/.exec(Buffer.from(cursor, "base64url").toString())?.[1];
  if (id === undefined) throw new Refusal(400, "That is not a cursor of this server's.");
  return id;
}
