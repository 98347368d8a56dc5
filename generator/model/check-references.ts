import type { Channel, Operation } from "../../runtime/contract/contract.js";
import { mapSubschemas, refName, refTo, type Schema } from "../../runtime/contract/schema.js";
import { MissingFile } from "../documents/find-target.js";
import type { Reading } from "./reading.js";

/** A schema's broken reference is fatal where an operation or a stream needs it, since a mock would make its data up. */
export function checkReferences(operations: Operation[], channels: Channel[], { registry, documents }: Reading): void {
  if (registry.broken.size === 0) return;
  const schemas = registry.finish();
  const messages = channels.flatMap(({ stream, messages }) => (stream ? messages : []));
  const reached = new Set([...operations.flatMap(schemasOf), ...messages.map(({ schemaName }) => refTo(schemaName))]);
  const needed = new Set<string>();
  for (const schema of reached) {
    if (typeof schema !== "object") continue;
    mapSubschemas(schema, (part) => (reached.add(part), part));
    if (schema.$ref === undefined) continue;
    needed.add(refName(schema.$ref));
    reached.add(schemas[refName(schema.$ref)] ?? true);
  }
  for (const [name, error] of registry.broken) {
    if (needed.has(name) || error instanceof MissingFile) documents.problems.refuse(error);
    else documents.problems.forgive(error, "Nothing that is served needs it, so it allows any value.");
  }
}

function schemasOf({ parameters, body, responses, variant }: Operation): Schema[] {
  const answers = Object.values(responses);
  return [
    ...[...parameters, ...answers.flatMap(({ headers = [] }) => headers)].map(({ schema }) => schema),
    ...[body, ...answers].flatMap((each) => Object.values(each?.content ?? {})),
    variant?.schema ?? true,
  ];
}
