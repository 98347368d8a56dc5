import type { Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse, declaredType } from "../../../runtime/contract/media.js";
import type { DeviationDetails } from "../../results/verdicts.js";
import type { Reply } from "../../wire/connection.js";
import { judgeBody, parseJson } from "../../wire/contract-judge.js";
import type { Catalog } from "./caller.js";
import { contradictionIn } from "./contradiction.js";
import { rules } from "./rules.js";

/** How an answer's media type, body and headers depart from what is declared for its status. */
export function judgeAnswer(catalog: Catalog, operation: Operation, reply: Reply): DeviationDetails[] {
  const { status, headers, text } = reply;
  const { content = {}, headers: declared = [] } = declaredResponse(operation, status) ?? {};
  const subject = `the ${status} of ${operation.method} ${operation.path}`;
  const found: DeviationDetails[] = [];
  const note = (actual: string): unknown =>
    found.push({ rule: rules.content, expected: `${subject} to be as declared`, actual });

  const contentType = headers["content-type"] ?? "";
  const hasBody = operation.method !== "HEAD" && status !== 204 && status !== 304;
  const { problem, undeclared } = hasBody ? judgeBody(catalog.contract, operation, { status, text, contentType }) : {};
  const flaw = problem ?? undeclared;
  if (flaw !== undefined) {
    const schema = parseJson(text) === undefined ? undefined : content[declaredType(content, contentType) ?? ""];
    const contradiction = contradictionIn(schema ?? true, catalog.responseReader, "body");
    if (contradiction === undefined) note(flaw);
    else found.push({ rule: rules.satisfiable, expected: `${subject} to allow some body`, actual: contradiction });
  }
  for (const { name, required } of declared)
    if (required && headers[name.toLowerCase()] === undefined) note(`the header ${name} is missing`);
  return found;
}
