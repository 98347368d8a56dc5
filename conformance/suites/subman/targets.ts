import type { JsonObject } from "../../../runtime/base/json.js";
import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import { findOperation } from "./api.js";
import { type Field, RecordShape, valueOf } from "./record-shape.js";
import type { Sandbox } from "./sandbox.js";
import type { Workspace } from "./workspace.js";

/** What a check runs on: a streamed collection, whole or filtered by one field. */
export interface Target {
  name: string;
  model: Collection;
  filter?: Field;
  hasItemStream: boolean;
  /** Whether its records have a field to change. */
  isChangeable: boolean;
  shape: RecordShape;
  /** The names of all fields that the listing can be filtered by. */
  filterNames: string[];
}

/** Filters on URI fields are left to the `rest` group, since a server needs no such fields to pass the stream groups. */
export function targetsOf(contract: Contract): Target[] {
  return contract.collections.flatMap((model) => {
    const stream = contract.channels.find(({ name }) => name === model.channel)?.stream;
    if (!stream) return [];
    const shape = new RecordShape(contract, model);
    const parameters = findOperation(contract, model, "list")?.parameters ?? [];
    const filterNames = parameters.flatMap(({ name }) => /^filter_(.+)/.exec(name)?.[1] ?? []);
    const filters = shape.fields.filter(({ name }) => filterNames.includes(name));
    return [undefined, ...filters].map((filter) => ({
      name: filter ? `${model.path}?filter_${filter.name}` : model.path,
      model,
      filter,
      hasItemStream: !filter && stream.itemOperation !== undefined,
      shape,
      filterNames,
      isChangeable: shape.plain.some((field) => field !== filter),
    }));
  });
}

export async function sandboxFor(workspace: Workspace, { model, filter }: Target): Promise<Sandbox> {
  if (!filter) return workspace.sandbox(model.path);
  const target = model.foreignKeys[filter.name];
  const value = target === undefined ? valueOf(filter, workspace.label()) : await workspace.foreignId(target);
  const sandbox = await workspace.sandbox(model.path, { [filter.name]: value });
  // A sentinel is not read back, so learn first whether the server keeps the value.
  if (filter.doubtful) await (await sandbox.create()).remove();
  return sandbox;
}

/** Fields for a record that misses the filter. Text starts with the filter's value, to expose a match by prefix. */
export async function missing({ workspace, model, filter }: Sandbox, field: Field): Promise<JsonObject> {
  const [target, value] = [model.foreignKeys[field.name], filter[field.name]];
  return {
    [field.name]: target === undefined ? valueOf(field, `${String(value)}x`, value) : await workspace.foreignId(target),
  };
}
