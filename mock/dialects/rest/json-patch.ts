import { applyPatch, type Operation as PatchOperation } from "rfc6902";
import { isObject, type JsonObject, messageOf } from "../../../runtime/base/json.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import type { Attributes } from "../../state/directory/entry.js";
import { badRequest } from "../dialect.js";

/** Under another media type than JSON Patch's own, steps that are not RFC 6902's are the API's own format. */
export function jsonPatchIn(body: unknown, contentType = ""): PatchOperation[] | undefined {
  const isStep = (step: unknown): step is { op: string; path: string } =>
    isObject(step) && typeof step.op === "string" && typeof step.path === "string";
  if (!Array.isArray(body) || !body.every(isStep)) return undefined;
  const steps = body.map((step) => ({ ...step, op: step.op.toLowerCase() }));
  const isStandard = steps.every(
    ({ op, path }) => /^(add|remove|replace|move|copy|test)$/.test(op) && /^(\/|$)/.test(path),
  );
  return isStandard || essenceOf(contentType) === "application/json-patch+json"
    ? (steps as PatchOperation[])
    : undefined;
}

/** RFC 6902, except that replacing an absent field adds it: a record may lack any optional one. */
export function jsonPatched(previous: Attributes, steps: PatchOperation[]): JsonObject {
  const record = structuredClone(previous) as JsonObject;
  for (const [index, step] of steps.entries()) {
    let failure: unknown;
    try {
      [failure] = applyPatch(record, [step]);
      if (failure && step.op === "replace") [failure] = applyPatch(record, [{ ...step, op: "add" }]);
    } catch (error) {
      failure = error;
    }
    if (failure) throw badRequest(`body[${index}] cannot be applied: ${messageOf(failure)}`);
  }
  return record;
}
