import { declaresErrors } from "../../../common/contract/statuses.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse, declaredType } from "../../../runtime/contract/media.js";
import { describeViolation } from "../../../runtime/validation/violation.js";
import { checkHeader, ownHeadersOf } from "../../../runtime/wire/response-headers.js";
import type { DeviationDetails } from "../../results/verdicts.js";
import type { Reply } from "../../wire/connection.js";
import { judgeBody, parseJson } from "../../wire/contract-judge.js";
import type { Catalog } from "./caller.js";
import { contradictionIn } from "./contradiction.js";
import { rules } from "./rules.js";

export function judgeStatus(operation: Operation, { status }: Reply): DeviationDetails[] {
  if (status < 500 && declaredResponse(operation, status)) return [];
  const declared = Object.keys(operation.responses).filter((each) => !each.startsWith("5"));
  const expected = `${operation.method} ${operation.path} to answer ${declared.join(" or ")}`;
  return [{ rule: rules.status, expected, actual: `it answered ${status}` }];
}

/** For a refusal that the request deserved. A lone `default` describes success, and so says nothing of it. */
export function judgeRefusal(catalog: Catalog, operation: Operation, reply: Reply): DeviationDetails[] {
  return declaresErrors(operation) ? judgeAnswer(catalog, operation, reply) : [];
}

/** How an answer's media type, body and headers depart from what is declared for its status. */
export function judgeAnswer(catalog: Catalog, operation: Operation, reply: Reply): DeviationDetails[] {
  const { status, headers, text } = reply;
  const response = declaredResponse(operation, status);
  if (!response) return [];
  const { content } = response;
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
  for (const header of ownHeadersOf(response)) {
    const { name, required } = header;
    const lines = getOwn(headers, name.toLowerCase());
    if (lines === undefined && required) note(`the header ${name} is missing`);
    const violation = lines !== undefined && checkHeader(header, lines, catalog.contract.schemas);
    if (violation) note(describeViolation(`header.${name}`, violation));
  }
  return found;
}
