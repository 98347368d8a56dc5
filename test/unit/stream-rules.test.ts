import { expect, test } from "vitest";
import {
  guessEndMarker,
  guessEventField,
  guessEventOrder,
  guessLastEvent,
  guessSwitch,
  possibleSwitches,
} from "../../generator/inference/channels/stream-rules.js";
import { isJsonLinesType } from "../../runtime/contract/media.js";

const flag = { type: "boolean" };
const fields = (properties: object): any => ({ type: "object", properties });
const choice = (...values: string[]) => ({ type: "string", enum: values });

test.for<[body: object, query: object, expected: string | undefined]>([
  [{ stream: flag }, {}, "body.stream"],
  [{ stream: { anyOf: [flag, { type: "null" }] } }, {}, "body.stream"],
  [{ isStreaming: flag }, {}, "body.isStreaming"],
  [{ stream_response: flag }, { stream: flag }, "body.stream_response"],
  [{}, { stream: flag }, "query.stream"],
  [{}, { stream: choice("false", "true") }, "query.stream=true"],
  [{}, { alt: choice("json", "sse") }, "query.alt=sse"],
  [{ response_mode: choice("blocking", "streaming") }, {}, "body.response_mode=streaming"],
  [{ upstream: flag, stream_usage: flag }, {}, undefined],
  [{ stream: { type: "string" } }, { stream: choice("stdout", "stderr") }, undefined],
])("the switch among the fields %j and the parameters %j is %s", ([body, query, expected]) => {
  const operation: any = {
    body: { content: { "application/json": fields(body) } },
    parameters: Object.entries(query).map(([name, schema]) => ({ name, in: "query", schema })),
  };
  expect(guessSwitch(possibleSwitches(operation, {}))?.value).toBe(expected);
});

test.for([
  [
    "reply_start reply_delta reply_stop text_part_start text_part_delta text_part_stop ping error",
    "reply_start text_part_start ping text_part_delta text_part_stop reply_delta reply_stop",
  ],
  [
    "run.completed run.failed run.step.added run.step.done run.in_progress run.created run.text.done run.text.delta",
    "run.created run.in_progress run.step.added run.text.delta run.text.done run.step.done run.completed",
  ],
  ["done token start", "start token done"],
  ["done job.finished job.started", "job.started job.finished done"],
  ["message error", "message"],
  ["message", undefined],
] as const)("the events %s come as %s", ([names, expected]) => {
  expect(guessEventOrder(names.split(" "))?.value.join(" ")).toBe(expected);
});

test.for<[kinds: object[], expected: string | undefined]>([
  [[{ type: { const: "a" } }, { type: choice("b") }], "type"],
  [[{ type: { const: "a" } }, { type: choice("b", "c") }], undefined],
  [[{ type: { const: "a" } }, { text: flag }], undefined],
  [[{ type: { const: "a" } }], undefined],
])("the kinds %j are named by %s", ([kinds, expected]) => {
  expect(guessEventField(kinds.map(fields), {})?.value).toBe(expected);
});

test.for<[properties: object, examples: unknown[], expected: object | undefined]>([
  [{ done: flag }, [], { done: true }],
  [{ isFinal: flag }, [], { isFinal: true }],
  [{ completed: { type: "integer" } }, [{ status: "pulling" }, { status: "success" }], { status: "success" }],
  [{ status: choice("running", "finished") }, [], { status: "finished" }],
  [{ status: choice("on", "off"), done_reason: flag }, [], undefined],
])("with the fields %j and the examples %j, the last event has %j", ([properties, examples, expected]) => {
  expect(guessLastEvent(fields(properties), examples, {})?.value).toEqual(expected);
});

test.for([
  ["It ends with `data: [DONE]`.", "[DONE]"],
  ["It ends when it is done.", undefined],
] as const)("%s gives the end marker %s", ([prose, expected]) => {
  expect(guessEndMarker(prose)?.value).toBe(expected);
});

test.for([
  ["application/x-ndjson; charset=utf-8", true],
  ["application/jsonl", true],
  ["application/x-jsonlines", true],
  ["application/geo+json-seq", true],
  ["application/stream+json", true],
  ["application/json", false],
  ["application/vnd.acme.stream+json", false],
] as const)("%s is JSON lines: %s", ([type, expected]) => {
  expect(isJsonLinesType(type)).toBe(expected);
});
