import { allFieldsOf, type NamedSchemas, refName, type Schema } from "../../runtime/contract/schema.js";
import { factsOf } from "../../runtime/contract/schema-facts.js";
import { describeViolation, type Violation } from "../../runtime/validation/violation.js";
import { isSecretName, isSecretSchema } from "./credentials.js";

/** One way in which traffic departs from the contract. The first four fields are those of Prism. */
export interface Finding {
  /** Such as `["response", "body", "title"]`. */
  location: string[];
  /** Only an error is refused under `--errors`. */
  severity: "Error" | "Warning";
  /** A schema's keyword, or a status. */
  code?: string | number;
  message: string;
  /** The schemas that lead to the rule, outermost first. */
  schemas?: Schema[];
}

const maxTextLength = 300;

export function finding(
  location: string[],
  message: string,
  rest: Partial<Pick<Finding, "severity" | "code" | "schemas">> = {},
): Finding {
  return { location: location.slice(0, 20).map(clipped), severity: "Error", message: clipped(message), ...rest };
}

/** For what the proxy cannot read, which may well be valid. */
export function unchecked(location: string[], problem: string): Finding {
  const message = `${location.join(" ")} ${problem}, so it is not checked`;
  return finding(location, message, { severity: "Warning", code: "unchecked" });
}

/** `location` is the side and the part, such as `["request", "query", "limit"]`. */
export function schemaFinding(location: string[], violation: Violation, schema: Schema, named: NamedSchemas): Finding {
  const [side = "", ...part] = location;
  const schemas = schemasAlong(violation.path, schema, named);
  const isSecret =
    [...part, ...violation.path].some(isSecretName) ||
    schemas.some((each) => isSecretSchema(factsOf(each, named).flat));
  // A whole object is left out too, since any of its fields may be a secret.
  const problem = violation.problem.replace(isSecret ? /, but is .*/s : /, but is [[{].*/s, "");
  const message = `${side} ${describeViolation(part.join("."), { ...violation, problem })}`;
  return finding([...location, ...violation.path], message, { code: violation.keyword, schemas });
}

function schemasAlong([key, ...rest]: string[], schema: Schema | undefined, named: NamedSchemas): Schema[] {
  if (schema === undefined) return [];
  const target = typeof schema === "object" && schema.$ref !== undefined ? named[refName(schema.$ref)] : undefined;
  const own = target === undefined ? [schema] : [schema, target];
  if (key === undefined) return own;
  const { items, additionalProperties } = factsOf(schema, named).flat;
  return [...own, ...schemasAlong(rest, allFieldsOf(schema, named).get(key) ?? items ?? additionalProperties, named)];
}

/** This copies, since a slice would keep a long text alive. */
function clipped(text: string): string {
  return text.length <= maxTextLength ? text : `${Buffer.from(text.slice(0, maxTextLength)).toString()}...`;
}
