import type { JsonObject } from "../../../runtime/base/json.js";
import type { Leftover } from "../../results/report.js";
import { CannotRun, Deviation } from "../../results/verdicts.js";
import type { Sweeper } from "../../runner/ledger.js";
import { samples } from "./rql-cases.js";
import { awaitIndex } from "./search.js";
import { Workspace } from "./workspace.js";

export interface Row {
  name: string;
  /** Distinct, with one digit or two, so that an order by text shows. */
  rank: number;
  /** Shared by ten rows. */
  group: number;
  /** Distinct and of equal length, since only then is the order of strings promised. */
  label: string;
}

export interface Seeded {
  /** The namespace of the RQL samples. */
  samples: string;
  /** The namespace of the rows, which extends that of the samples. */
  table: string;
}

/** More than a default page, in the order of their ids. */
export const rows: Row[] = Array.from({ length: 30 }, (_, index) => ({
  name: `row${index + 10}`,
  rank: (index * 7 + 3) % 30,
  group: index % 3,
  label: `label${((index * 11 + 5) % 30) + 10}`,
}));

export const bodyOf = ({ rank, group, label }: Row): JsonObject => ({ attributes: { rank, group, label } });

export function wholeOf(row: Row, { table }: Seeded): JsonObject {
  return { thingId: `${table}:${row.name}`, policyId: `${table}:${row.name}`, ...bodyOf(row) };
}

export const namesIn = (some: Row[]): string[] => some.map(({ name }) => name);

/** The rows by a key, with ties in the order of their ids. */
export const rowsBy = (key: (row: Row) => number): Row[] => rows.toSorted((left, right) => key(left) - key(right));

/** Things that many checks search and none changes. They are made once for a run, so the index is awaited once. */
export class Corpus implements Sweeper {
  #home: Workspace | undefined;
  #seeded: Promise<Seeded> | undefined;

  /** The check that asks first does the seeding and gets any finding. Those that follow then cannot run. */
  async seeded({ session }: Workspace): Promise<Seeded> {
    if (!this.#seeded) return (this.#seeded = seed((this.#home = new Workspace(session, { label: "corpus" }))));
    return this.#seeded.catch((error: unknown) => {
      throw error instanceof Deviation ? new CannotRun("the Things to search for could not be set up") : error;
    });
  }

  async sweep(): Promise<Leftover[]> {
    return (await this.#home?.sweep()) ?? [];
  }
}

async function seed(home: Workspace): Promise<Seeded> {
  const seeded = { samples: home.namespace, table: `${home.namespace}.table` };
  const things = [
    ...Object.entries(samples).map(([name, body]) => ({ id: `${seeded.samples}:${name}`, body })),
    // No sort should agree with the order of creation.
    ...rowsBy(({ rank }) => (rank * 13) % 30).map((row) => ({ id: `${seeded.table}:${row.name}`, body: bodyOf(row) })),
  ];
  for (const { id, body } of things) await home.create(body, id);
  const ids = things.map(({ id }) => id);
  await awaitIndex(home, { namespaces: `${seeded.samples},${seeded.table}` }, ids);
  home.session.trace.clear();
  return seeded;
}
