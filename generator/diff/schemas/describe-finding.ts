import { unwrap } from "../../../runtime/base/json.js";
import type { SchemaObject } from "../../../runtime/contract/schema.js";
import { Cursor } from "../../documents/cursor.js";
import type { Difference } from "../change.js";
import { byAge, type Finding } from "./finding.js";
import { labelOf, labelsOf, pathOfField } from "./labels.js";
import { sources } from "./parts.js";
import type { Shape } from "./shape.js";
import type { Route } from "./witness.js";

type Description = Pick<Difference, "subject" | "rule" | "text" | "place" | "version"> & { cause: string };

/** Names a finding after the nearest schema that has one name in both versions, or else after the body or parameter. */
export function describeFinding(finding: Finding, route: Route): Description {
  const shapes = byAge(route.pair, (shape) => shape);
  const holders = byAge(route.pair, (shape) => holderIn(shape, finding));
  const preferred = [
    holders.new && labelOf(holders.new.part, shapes.new),
    holders.old && labelOf(holders.old.part, shapes.old),
  ];
  let path = finding.field === undefined ? "" : pathOfField(finding.field);
  let [label, condition]: (string | undefined)[] = [];
  let near = holders.new?.place;
  for (let at: Route | undefined = route; at; at = at.last?.from) {
    const { old, new: now } = byAge(at.pair, (shape) => shape);
    near ??= [...now.parts.map(placeOf)].find(Boolean);
    condition ??= at.last?.step.condition;
    label ??= [...(at === route ? preferred : []), ...labelsOf(now)].find(
      (each) => each !== undefined && labelsOf(old).includes(each) && labelsOf(now).includes(each),
    );
    if (label === undefined) path = (at.last?.step.path ?? "") + path;
    else if (near) break;
  }
  const gone = finding.rule === "removed" && !shapes.new.field(finding.field ?? "").isOmitted && holders.old?.place;
  const place = gone || (near ?? route.use.place);
  const subject = label === undefined ? `${route.use.subject}${path.replace(/^\./, " field ")}` : label + path;
  const origin =
    label === undefined
      ? [(gone || (holders.new ?? holders.old)?.place || place).placeKey, finding.field, finding.text]
      : [subject];
  return {
    subject,
    rule: finding.rule,
    text: condition === undefined ? finding.text : `${finding.text}, ${condition}`,
    place,
    version: gone ? "old" : "new",
    cause: [...origin, finding.rule].join("\0"),
  };
}

function holderIn(shape: Shape, { causes }: Finding): { part: SchemaObject; place: Cursor | undefined } | undefined {
  for (const keys of causes) {
    const part = shape.parts.find((each) => sources.has(each) && unwrap(each, keys) !== undefined && placeOf(each));
    if (part) return { part, place: placeOf(part)?.holding(undefined).at(keys) };
  }
  return undefined;
}

function placeOf(part: SchemaObject): Cursor | undefined {
  return Cursor.of(sources.get(part) ?? part);
}
