import { createClient, type Handlers, ResponseError, validateResponse } from "./api/index.js";

const notes = [{ id: 1, title: "first" }];

export const handlers: Handlers = {
  listNotes: ({ query: { offset = 0 } }) => ({
    status: 200,
    body: { items: notes.slice(offset, offset + 1), total: notes.length },
  }),
  createNote: ({ body }) => (notes.push(body), { status: 201, body }),
  getNote: ({ path }) => ({ status: 200, body: { id: path.id, title: "any" } }),
  async *ticksStream() {
    yield { event: "message", data: { n: 7 } };
  },
};

export async function use(baseUrl: string): Promise<void> {
  const client = createClient({ baseUrl, validateResponse });
  await client.createNote({ body: { id: 2, title: "second" } });
  const seen: (string | number)[] = [];
  for await (const note of client.listNotes.all()) {
    // @ts-expect-error -- a record is typed
    seen.push(note.name ?? note.title);
  }
  for await (const page of client.listNotes.pages()) seen.push(page.total);
  for await (const { data } of client.ticksStream()) {
    seen.push(data.n);
    break;
  }
  await client.createNote({ body: { id: 3, title: "" } }).catch((error: unknown) => {
    if (error instanceof ResponseError) seen.push(error.status);
  });
  console.log(seen.join(" "));
}
