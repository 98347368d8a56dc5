import { schemaInside } from "../../../common/contract/envelope.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Channel, Operation } from "../../../runtime/contract/contract.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Reading } from "../../model/reading.js";
import { messageOf } from "../channels/read-messages.js";
import { responseOf } from "../collections/find-records.js";
import { queryParameters } from "../rules/parameters.js";
import type { RecordView } from "../rules/record-view.js";

/** Makes a stream of each listing that takes `?watch=true`. Where it declares none, a line is `{ type, object }`. */
export function addWatches(views: RecordView[], channels: Channel[], reading: Reading): void {
  for (const view of views) {
    for (const operation of view.withRole("list", "search")) {
      const names = queryParameters(operation).map(({ name }) => name);
      const toggle = queryParameters(operation).find(
        ({ name, schema }) => /^watch$/i.test(name) && factsOf(schema, view.schemas).types.includes("boolean"),
      );
      if (!toggle || operation.method !== "GET") continue;
      const findings = reading.findings.ofOperation(operation);
      if (
        !findings.decide(
          ["watch"],
          { value: true, reason: "the listing has a flag of that name" },
          (stated) => stated.flag() === true,
        )
      )
        continue;
      const declared = channels.filter(({ stream }) => stream?.operation === operation.name);
      const own = declared.length > 0 ? declared : [usualWatch(operation, view, reading)];
      if (declared.length === 0) channels.push(...own);
      const watch = { resumeFrom: names.find((name) => /^(resource_?version|revision)$/i.test(name)) };
      for (const { stream } of own)
        if (stream && Object.keys(stream.selector).length === 0)
          Object.assign(stream, { watch, askedBy: { in: "query", name: toggle.name, on: true, off: false } });
    }
  }
}

function usualWatch(
  operation: Operation,
  { collection, schemas, fields }: RecordView,
  { memberNames, registry }: Reading,
): Channel {
  const name = memberNames.claim(`${operation.name}Watch`);
  const keys = getOwn(collection.envelopes, operation.name)?.response ?? [];
  const object = factsOf(schemaInside(responseOf(operation), keys, schemas), schemas).flat.items ?? true;
  const properties = { type: { type: "string", enum: ["ADDED", "MODIFIED", "DELETED"] }, object };
  const message = messageOf("message", { type: "object", properties, required: ["type", "object"] }, name, registry);
  message.bindings = [
    {
      collection: collection.path,
      on: ["create", "update", "delete"],
      record: "/object",
      kinds: { "/type": { create: "ADDED", update: "MODIFIED", delete: "DELETED" } },
      fields: fields.at("/metadata/resourceVersion") && { "/object/metadata/resourceVersion": "sequence" },
    },
  ];
  const stream = { operation: operation.name, selector: {}, lineTypes: ["application/json"] as [string] };
  return {
    name,
    address: operation.path,
    protocol: "http",
    summary: operation.summary,
    messages: [message],
    actions: [],
    stream,
  };
}
