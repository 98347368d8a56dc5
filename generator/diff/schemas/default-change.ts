import { canonicalText } from "../../../runtime/validation/equality.js";
import { byAge, type Finding, keywordChange } from "./finding.js";
import type { Shape } from "./shape.js";

/** A client that leaves a value out gets other behaviour. Stating a default for the first time only documents it. */
export function defaultChange(from: Shape, to: Shape): Finding | undefined {
  const values = byAge({ from, to }, (shape) => shape.all("default").map((value) => canonicalText(value))[0]);
  const spelled = (text: string): string => text.replace(/^"(.*)"$/s, "$1");
  if (values.old === undefined || values.new === undefined || spelled(values.old) === spelled(values.new))
    return undefined;
  return { kind: "risk", ...keywordChange("default", values) };
}
