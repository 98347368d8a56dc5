import { filterKeys, mapValues } from "../../base/json.js";
import type { ClientOperation, Listing } from "../../contract/client-contract.js";
import type { Operation, Parameter, ResponseSpec } from "../../contract/contract.js";
import { declaredResponse } from "../../contract/media.js";
import { styleOf } from "../../contract/parameter-style.js";
import type { NamedSchemas } from "../../contract/schema.js";
import { factsOf } from "../../contract/schema-facts.js";
import { linkHeaderOf, pagingFills } from "../paging/next-page.js";
import { contentFacts } from "./digest-schemas.js";
import { isPaged } from "./listings.js";
import { pick } from "./pick.js";

export function digestOperation(
  operation: Operation,
  schemas: NamedSchemas,
  listing: Listing | undefined,
  isMirrored: boolean,
): ClientOperation {
  const { conditions = [], paging = {} } = operation;
  const parameters = operation.parameters
    .filter(
      (parameter) =>
        !isWrittenPlainly(parameter, schemas) ||
        conditions.some(({ name }) => name === parameter.name) ||
        // A mirror passes on as much of a subscription's query as the listing declares.
        (isMirrored && parameter.in === "query"),
    )
    .map((parameter) => ({
      ...pick(parameter, "name", "in", "required", "style", "explode", "innerStyles"),
      schema: true,
    }));
  const hasPages = listing !== undefined && isPaged(operation);
  const digestResponse = (response: ResponseSpec): ResponseSpec => {
    const isPage = hasPages && response === declaredResponse(operation, 200);
    const fills = filterKeys(response.fills ?? {}, (_, fill) => isPage && pagingFills.some((each) => each === fill));
    const content = contentFacts(response.content, "response", schemas);
    const link = isPage ? linkHeaderOf(operation) : undefined;
    return {
      content,
      ...(Object.keys(fills).length > 0 && { fills }),
      ...(link && { headers: [{ ...pick(link, "name", "in"), schema: true }] }),
    };
  };
  return {
    ...pick(operation, "name", "method", "path", "conditions"),
    parameters: parameters.length > 0 ? parameters : undefined,
    body: digestBody(operation, schemas),
    responses: mapValues(operation.responses, digestResponse),
    paging: hasPages ? pick(paging, "cursor", "after", "offset", "page", "firstPage", "firstOffset") : undefined,
    listing: hasPages || isMirrored ? listing : undefined,
  };
}

export function digestBody({ body }: Operation, schemas: NamedSchemas): ClientOperation["body"] {
  return body && { content: contentFacts(body.content, "request", schemas), ...pick(body, "encoding") };
}

/** Whether it is encoded just as one that the contract does not declare. */
function isWrittenPlainly(parameter: Parameter, schemas: NamedSchemas): boolean {
  const { types } = factsOf(parameter.schema, schemas);
  const isScalar = types.length > 0 && !types.includes("array") && !types.includes("object");
  const [own, usual] = [styleOf(parameter), styleOf({ ...pick(parameter, "name", "in"), schema: true })];
  // Only an empty list or object is written differently for being required.
  return (
    own.style === usual.style &&
    (isScalar || (own.explode === usual.explode && !parameter.innerStyles && !parameter.required))
  );
}
