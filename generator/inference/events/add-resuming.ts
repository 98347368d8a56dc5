import type { Channel, Operation } from "../../../runtime/contract/contract.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Guess } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { streamSchemaOf } from "../channels/read-streams.js";

const lastEventId = /last[-_ ]?event[-_ ]?id/i;
const resuming = /last[-_ ]?event[-_ ]?id|\bresum(e|es|ed|able|ing|ption)\b/i;
const denial = /\b(no|not|cannot|never|ignore[sd]|unsupported)\b|n't\b/i;

/** Notes whether a bound SSE stream promises to go on after the last event that a reader got. */
export function addResuming(channel: Channel, operation: Operation, reading: Reading): void {
  const { stream, messages } = channel;
  if (!stream || stream.lineTypes || !messages.some(({ bindings }) => bindings)) return;
  const findings = reading.findings.ofOperation(operation);
  const resumes = findings.decide(["resumes"], guessResuming(channel, operation, reading), (stated) => stated.flag());
  if (resumes !== undefined) stream.resumes = resumes;
  const parameter = operation.parameters.find((each) => each.in === "query" && lastEventId.test(each.name));
  if (resumes && parameter) stream.resumeParameter = parameter.name;
}

function guessResuming(channel: Channel, operation: Operation, reading: Reading): Guess<boolean> | undefined {
  const { findings, registry } = reading;
  const parameter = operation.parameters.find(({ name }) => lastEventId.test(name));
  if (parameter) return { value: true, reason: `it takes ${parameter.name}` };
  const [schema, schemas] = [streamSchemaOf(operation), registry.finish()];
  const frames = [schema, ...factsOf(schema, schemas).branches].map((branch) =>
    Object.keys(factsOf(branch, schemas).flat.properties ?? {}),
  );
  const isFrameWithId = (names: string[]): boolean =>
    names.includes("id") && names.includes("data") && names.every((name) => /^(id|data|event|retry)$/.test(name));
  if (frames.some(isFrameWithId)) return { value: true, reason: "the schema of its events has an id" };
  const holders = [...findings.ofOperation(operation).holders, ...(findings.channels.get(channel.name)?.holders ?? [])];
  const sentences = holders
    .flatMap((holder) => [["summary"], ["description"], ["responses", "200", "description"]].map((at) => holder.at(at)))
    .flatMap(({ value }) => (typeof value === "string" ? value.split(/[.;]\s/) : []))
    .filter((sentence) => resuming.test(sentence));
  const isPromised = sentences.length > 0 && !sentences.every((sentence) => denial.test(sentence));
  return isPromised ? { value: true, reason: "its description tells of resuming" } : undefined;
}
