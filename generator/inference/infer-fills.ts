import { RecordFields } from "../../common/contract/record-fields.js";
import type { Role } from "../../common/contract/roles.js";
import { declaresError, declaresErrors } from "../../common/contract/statuses.js";
import { plainName } from "../../common/contract/words.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { getOwn } from "../../runtime/base/json.js";
import type { Fill, Operation, ResponseSpec } from "../../runtime/contract/contract.js";
import { essenceOf, mediaKindOf, preferredType, successOf } from "../../runtime/contract/media.js";
import type { NamedSchemas, Schema } from "../../runtime/contract/schema.js";
import { factsOf } from "../../runtime/contract/schema-facts.js";
import type { Findings, Guess } from "../model/findings.js";
import { guessAcknowledgement, guessEchoes, guessErrorFields } from "./rules/fills.js";
import { guessPageFields, guessPageHeaders, onlyEndings, type PageStyle } from "./rules/page-fills.js";
import { optionsOf } from "./rules/parameters.js";
import type { RecordView } from "./rules/record-view.js";
import { readFill } from "./stated-values.js";

type Fills = Record<string, Guess<Fill>>;

/** Works out where each response takes what the server knows: counts, next pages, ids and messages. */
export class FillInference {
  readonly #reader: SchemaReader;
  /** Most operations share their error schemas. */
  readonly #errorFields = new Map<Schema | string, Fills>();

  constructor(private readonly schemas: NamedSchemas) {
    this.#reader = new SchemaReader(schemas, "response");
  }

  infer(operation: Operation, role: Role | undefined, view: RecordView | undefined, findings: Findings): void {
    findings.stated(["fills"])?.allowKeys(Object.keys(operation.responses));
    const success = successOf(operation).response;
    for (const [status, response] of Object.entries(operation.responses)) {
      const type = preferredType(response.content);
      if (type === undefined) continue;
      const body = response.content[type] ?? true;
      const isStructured = mediaKindOf(type) === "json" || essenceOf(type).endsWith("xml");
      const isError = /^[45d]/.test(status) && declaresErrors(operation) && isStructured;
      const isSuccess = status.startsWith("2") || response === success;
      const guesses = {
        ...(isError && this.#ofError(body)),
        ...(isSuccess && this.#ofSuccess(body, response, operation, role, view)),
      };
      const headers = response.headers?.map(({ name }) => name) ?? [];
      response.fills = findings.decideEach(["fills", status], guesses, (stated, place) =>
        readFill(stated, place, operation, headers),
      );
    }
  }

  #ofError(body: Schema): Fills {
    const key = typeof body === "object" && Object.keys(body).length === 1 ? (body.$ref ?? body) : body;
    const fields = this.#errorFields.get(key) ?? guessErrorFields(body, this.#reader);
    this.#errorFields.set(key, fields);
    return fields;
  }

  #ofSuccess(
    body: Schema,
    { headers = [] }: ResponseSpec,
    operation: Operation,
    role?: Role,
    view?: RecordView,
  ): Fills {
    const { schemas } = this;
    const keys = view && getOwn(view.collection.envelopes, operation.name)?.response;
    const ofPages = (): ReturnType<typeof guessPageFields> => {
      const style = pageStyleOf(operation, schemas);
      return { ...guessPageFields(body, style, schemas), ...guessPageHeaders(headers, style, schemas) };
    };
    if (view && keys && (role === "list" || role === "search"))
      return { ...ofPages(), ...guessAcknowledgement(body, view, "list", this.#reader) };
    const isAlwaysStored =
      view?.collection.isStateful === true &&
      view.collection.singleton === undefined &&
      keys !== undefined &&
      (role === "create" || role === "action" || declaresError(operation, 404));
    const mayBePage =
      keys === undefined &&
      (factsOf(body, schemas).types.includes("array") ||
        RecordFields.of(body, schemas).all.some(({ types }) => types.includes("array")));
    return {
      ...(!isAlwaysStored && guessEchoes(operation, body, schemas)),
      ...(mayBePage && onlyEndings(ofPages())),
      ...(view &&
        role !== "list" &&
        role !== "search" &&
        role !== "part" &&
        role !== "values" &&
        role !== "count" &&
        guessAcknowledgement(body, view, keys?.length === 0 ? "record" : "other", this.#reader)),
    };
  }
}

function pageStyleOf(operation: Operation, schemas: NamedSchemas): PageStyle {
  const { paging = {} } = operation;
  const numbered = [...(paging.offset ?? []), ...(paging.page ?? [])];
  const takesText = optionsOf(operation, schemas).some(
    ({ name, types }) => types.includes("string") && (numbered.includes(name) || /cursor|token/.test(plainName(name))),
  );
  return { ...paging, takesToken: paging.after !== undefined || takesText };
}
