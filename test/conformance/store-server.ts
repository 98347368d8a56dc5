import type { IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { serve } from "./servers.js";

export type Row = Record<string, any>;

export interface Answer {
  status: number;
  body?: unknown;
  location?: string;
}

export interface Call {
  method: string;
  path: string;
  /** The decoded segment after the collection. */
  key?: string;
  body: Row;
}

export interface Store {
  rows: Row[];
  calls: Call[];
  /** Each write that reached a row which the run did not make. */
  harm: string[];
  /** Adds a row that is somebody else's. */
  plant(row: Row): Row;
  /** The rows that the run has left. */
  left(): Row[];
}

export interface Habits {
  /** The field that addresses a row. */
  key?: string;
  /** Whether it takes a body that is not JSON, or has the wrong types. */
  isLax?: boolean;
  /** Answers in the server's place, or leaves the request unanswered with `"silence"`. */
  twist?: (call: Call, usual: () => Answer, store: Store) => Answer | "silence" | false | undefined;
}

/** One collection at `/orgs`. Like SQLite, it gives a new row the highest id plus one. */
export async function startStore(seed: Row[], { key = "id", isLax = false, twist }: Habits = {}) {
  const foreign = new Set<Row>();
  const store: Store = {
    rows: [],
    calls: [],
    harm: [],
    plant: (row) => (foreign.add(row), store.rows.push(row), row),
    left: () => store.rows.filter((row) => !foreign.has(row)),
  };
  for (const row of structuredClone(seed)) store.plant(row);

  const usual = ({ method, path, key: wanted, body }: Call): Answer => {
    const { rows } = store;
    const isValid = isLax || Object.entries(body).every(([name, value]) => fieldTypes[name] === typeof value);
    if (wanted === undefined) {
      if (method === "GET") return { status: 200, body: rows };
      if (!isValid || (!isLax && Object.keys(body).length === 0)) return { status: 400 };
      const row = { ...body, id: Math.max(0, ...rows.map(({ id }) => id)) + 1 };
      return (rows.push(row), { status: 201, body: row });
    }
    const row = rows.find((each) => String(each[key]) === wanted);
    if (!row) return { status: 404 };
    if (method === "GET") return { status: 200, body: row };
    if (foreign.has(row)) store.harm.push(`${method} ${path}`);
    if (path.split("/").length > 3) return { status: 204 };
    if (method === "DELETE") return (rows.splice(rows.indexOf(row), 1), { status: 204 });
    return isValid ? { status: 200, body: Object.assign(row, body, { id: row.id }) } : { status: 400 };
  };

  const url = await serve(async (request, response) => {
    const call = await callOf(request);
    store.calls.push(call);
    const answer = twist?.(call, () => usual(call), store) || usual(call);
    if (answer === "silence") return;
    const { status, body, location } = answer;
    response.writeHead(status, { "content-type": "application/json", ...(location && { location }) });
    response.end(JSON.stringify(body));
  });
  return { ...store, url };
}

const fieldTypes: Record<string, string> = { id: "number", username: "string", serial: "string", open: "boolean" };

async function callOf(request: IncomingMessage): Promise<Call> {
  const [path, content] = [request.url!.replace(/\?.*/, ""), await text(request)];
  const key = path.split("/")[2];
  const call = { method: request.method!, path, key: key && decodeURIComponent(key) };
  try {
    return { ...call, body: JSON.parse(content || "{}") };
  } catch {
    return { ...call, body: { unreadable: true } };
  }
}
