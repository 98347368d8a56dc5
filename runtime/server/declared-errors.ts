import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import { toJson } from "../base/exact-json.js";
import { pointerKeys, withValue } from "../base/json.js";
import type { Contract, ErrorTemplate, Fill, Operation, ResponseSpec } from "../contract/contract.js";
import { concreteType, declaredResponse, essenceOf, mediaKindOf } from "../contract/media.js";
import { type ErrorFormat, type FormattedError, problemDetails } from "../http/error-response.js";
import { Validator } from "../validation/validator.js";
import { HttpError, InvalidRequest } from "../wire/http-error.js";

type Templated = ResponseSpec & { template: ErrorTemplate };

/** What APIs call a status, beside its own phrase. */
const otherNames: Record<number, string[]> = {
  400: ["invalid request", "invalid argument", "validation error", "invalid request error", "invalid"],
  401: ["unauthenticated", "authentication error"],
  403: ["permission denied", "access denied"],
  409: ["already exists"],
  422: ["validation error", "validation failed", "invalid request", "invalid"],
  429: ["rate limited"],
  500: ["internal error", "server error", "internal"],
  501: ["unimplemented"],
  503: ["unavailable"],
};

/** Words refusals in the contract's error bodies. Those of a contract that has no templates stay problem details. */
export function declaredErrors(contract: Contract): ErrorFormat {
  const usual = new Map<number, Templated | undefined>();
  const usualFor = (status: number): Templated | undefined => {
    if (!usual.has(status)) usual.set(status, commonestResponse(contract.operations, status));
    return usual.get(status);
  };
  return (error, operation) => {
    const declared = operation && declaredResponse(operation, error.status);
    const unprocessable = operation?.responses[422];
    // Many contracts know no other status for a request that breaks its schema.
    if (error instanceof InvalidRequest && !operation?.responses[400] && isTemplated(unprocessable))
      return worded(new HttpError(422, error.message), unprocessable, contract);
    const response = isTemplated(declared) ? declared : usualFor(error.status);
    return response ? worded(error, response, contract) : problemDetails(error);
  };
}

function isTemplated(response: ResponseSpec | undefined): response is Templated {
  return response?.template !== undefined;
}

/** For a status that an operation does not declare, and a request that reached none: how the others answer. */
function commonestResponse(operations: Operation[], status: number): Templated | undefined {
  const alike = operations.map((operation) => declaredResponse(operation, status)).filter(isTemplated);
  const all = (): Templated[] => operations.flatMap(({ responses }) => Object.values(responses)).filter(isTemplated);
  const counts = new Map<string, { response: Templated; count: number }>();
  for (const response of alike.length > 0 ? alike : all()) {
    const key = toJson(response.content);
    counts.set(key, { response, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count)[0]?.response;
}

function worded(error: HttpError, { template, content, fills }: Templated, { schemas }: Contract): FormattedError {
  const { status, message } = error;
  const { type } = template;
  if (mediaKindOf(type) !== "json")
    return { status, contentType: `${essenceOf(type)}; charset=utf-8`, body: Buffer.from(message) };
  const fits = (body: unknown): boolean => !Validator.for(schemas, "response").check(content[type] ?? true, body);
  const problem = problemDetails(error);
  if (essenceOf(type) === problem.contentType && fits(problem.body)) return problem;
  let { body } = template;
  for (const [pointer, fill] of [template.fills, fills].flatMap((each) => Object.entries(each ?? {}))) {
    if (!/^(\/|$)/.test(pointer)) continue;
    const filled = valuesFor(fill, error).map((value) => withValue(body, pointerKeys(pointer), value));
    body = filled.find(fits) ?? body;
  }
  return { status, contentType: concreteType(type), body };
}

/** Best first. A field gets the first that the schema allows. */
function valuesFor(
  fill: Fill | NonNullable<ErrorTemplate["fills"]>[string],
  { status, message }: HttpError,
): unknown[] {
  const phrase = STATUS_CODES[status] ?? "Error";
  switch (fill) {
    case "message":
      return [message, phrase];
    case "status":
      return [status, String(status)];
    case "statusName":
      return [...[phrase.toLowerCase(), ...(otherNames[status] ?? [])].flatMap(spellingsOf), phrase, String(status)];
    case "time":
      return [new Date().toISOString()];
    case "uuid":
      return [randomUUID()];
    default:
      return [];
  }
}

function spellingsOf(words: string): string[] {
  const snake = words.replaceAll(" ", "_");
  const camel = words.replace(/ (.)/g, (_, first: string) => first.toUpperCase());
  return [
    snake,
    snake.toUpperCase(),
    camel,
    camel.charAt(0).toUpperCase() + camel.slice(1),
    words.replaceAll(" ", "-"),
  ];
}
