import { checkPatches } from "../../mock/dialects/rest/patch-types.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { declaredType, preferredSchema } from "../../runtime/contract/media.js";
import type { Schema } from "../../runtime/contract/schema.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import { compose } from "../../runtime/http/interceptor.js";
import type { Routed } from "../../runtime/http/operation-router.js";
import { parseRequestBody, validateRequest } from "../../runtime/http/request-reader.js";
import { HttpError, InvalidRequest } from "../../runtime/wire/http-error.js";
import { queryOf } from "../../runtime/wire/raw-query.js";
import { contentOf, encodingOf, type HeldBody } from "../relay/body.js";
import { bodyFinding, unreadable } from "./check-body.js";
import { hasCredentials } from "./credentials.js";
import { type Finding, finding, schemaFinding } from "./finding.js";

/** Reads a request as a server would, and gives what is wrong with its credentials, its parameters and its body. */
export async function checkRequest(
  request: HttpRequest,
  { endpoint, pathValues }: Routed,
  held: HeldBody,
  contract: Contract,
): Promise<{ call: RoutedCall; findings: Finding[] }> {
  const { operation, reader } = endpoint;
  const content = operation.body && (await contentOf(held, encodingOf(request)));
  const bytes = Buffer.isBuffer(content) && content.length > 0 ? content : undefined;
  const call: RoutedCall = {
    ...{ operation, endpoint, pathValues, bytes, query: queryOf(request.url), responseHeaders: {}, isPartial: false },
    ...{ stream: undefined, body: undefined, bodySchema: undefined, mediaType: undefined, input: undefined },
    request: withoutEncoding(request),
  };
  const findings: Finding[] = [];
  if (!hasCredentials(operation, request, contract)) {
    const wanted = operation.security.map((each) => Object.keys(each).join(" and ")).join(", or ");
    findings.push(finding(["request"], `request lacks the credentials of ${wanted}`, { code: 401 }));
  }
  const attempt = async (step: () => unknown): Promise<void> => {
    try {
      await step();
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const found = findingOf(error, call, contract);
      // A faulty parameter stops both steps.
      if (!findings.some(({ message }) => message === found.message)) findings.push(found);
    }
  };
  await attempt(() => reader.validate({ ...call, isPartial: true }));
  if (content && !Buffer.isBuffer(content)) findings.push(unreadable("request", content));
  else if (content) {
    const steps = [parseRequestBody, checkPatches(contract.schemas), validateRequest];
    await attempt(() => compose(steps, () => Promise.resolve({ status: 200, headers: {} }))(call));
  }
  return { call, findings };
}

/** For a body that is already unpacked. */
function withoutEncoding(request: HttpRequest): HttpRequest {
  const headers = { ...request.headers, "content-encoding": undefined };
  return Object.create(request, { headers: { value: headers } }) as HttpRequest;
}

function findingOf(error: HttpError, call: RoutedCall, { schemas }: Contract): Finding {
  const subject = error instanceof InvalidRequest ? error.subject : (error.message.split(" ")[0] ?? "");
  const parameter = call.operation.parameters.find((each) => `${each.in}.${each.name}` === subject);
  if (!parameter) return bodyFinding("request", error, bodySchemaOf(call), schemas);
  const location = ["request", parameter.in, parameter.name];
  return error instanceof InvalidRequest
    ? schemaFinding(location, error.violation, parameter.schema, schemas)
    : finding(location, `request ${error.message}`, { schemas: [parameter.schema] });
}

function bodySchemaOf({ operation, request }: RoutedCall): Schema {
  const { content = {} } = operation.body ?? {};
  return (
    content[declaredType(content, request.headers["content-type"] ?? "") ?? ""] ?? preferredSchema(content) ?? true
  );
}
