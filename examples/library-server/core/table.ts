import type { ChangeLog, TableName } from "./changes.js";
import { Refusal } from "./exchange.js";
import { without, type Fields } from "./json.js";

export interface Row extends Fields {
  id: string | number;
  createdAt: string;
  updatedAt: string;
}

/** A record as clients may see it. */
export const shown = (row: Fields): Fields => without(row, "password");

export function newRow(id: Row["id"], fields: Fields): Row {
  const now = new Date().toISOString();
  return { id, ...fields, createdAt: now, updatedAt: now };
}

/** Records in the order of their creation. Each write is published. */
export class Table {
  readonly rows = new Map<string, Row>();

  constructor(
    private readonly name: TableName,
    private readonly log: ChangeLog,
  ) {}

  where(wanted: Fields = {}): Row[] {
    const conditions = Object.entries(wanted).filter(([, value]) => value !== undefined);
    return [...this.rows.values()].filter((row) => conditions.every(([field, value]) => row[field] === value));
  }

  get(id: string | undefined): Row {
    const row = this.rows.get(id ?? "");
    if (!row) throw new Refusal(404, `There is no such record in ${this.name}.`);
    return row;
  }

  requireUnique(field: string, fields: Fields, except?: Row): void {
    if (this.where({ [field]: fields[field] }).some((row) => row !== except))
      throw new Refusal(409, `That ${field} is taken.`);
  }

  insert(row: Row): Row {
    this.rows.set(String(row.id), row);
    this.log.publish({ table: this.name, kind: "created", record: shown(row) });
    return row;
  }

  replace(old: Row, fields: Fields): Row {
    const row = { id: old.id, ...fields, createdAt: old.createdAt, updatedAt: new Date().toISOString() };
    this.rows.set(String(row.id), row);
    this.log.publish({ table: this.name, kind: "updated", record: shown(row), previous: shown(old) });
    return row;
  }

  remove(id: Row["id"]): void {
    const row = this.rows.get(String(id));
    if (!row) return;
    this.rows.delete(String(id));
    this.log.publish({ table: this.name, kind: "deleted", record: shown(row) });
  }
}
