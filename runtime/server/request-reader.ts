import type { FastifyRequest } from "fastify";
import type { Operation, Parameter, ParameterLocation } from "../contract/contract.js";
import { parameterNames } from "../contract/path-template.js";
import { flatten, type NamedSchemas } from "../contract/schema.js";
import { type JsonObject, setOwn } from "../json.js";
import { Validator } from "../validation/validator.js";
import type { AnyOperation, HandlerInput } from "./handler-types.js";
import { InvalidRequest, missingFromRequest } from "./http-error.js";
import { type ParameterReader, parameterReader } from "./parameter-reader.js";
import { parseBody, type ParsedBody } from "./parse-body.js";
import type { RawQuery } from "./raw-query.js";
import { defaultBodyLimit, type EngineOptions, type Submission } from "./server-options.js";
import { unpackBody } from "./unpack-body.js";

/** Turns requests for one operation into validated handler input. */
export class RequestReader {
  readonly #pathNames: string[];
  readonly #parameters: { parameter: Parameter; read: ParameterReader; fallback: unknown }[];

  constructor(
    private readonly operation: Operation,
    private readonly schemas: NamedSchemas,
    private readonly options: EngineOptions,
  ) {
    this.#pathNames = parameterNames(operation.path);
    this.#parameters = operation.parameters.map((parameter) => ({
      parameter,
      read: parameterReader(parameter, schemas),
      fallback: flatten(parameter.schema, schemas).default,
    }));
  }

  async read(request: FastifyRequest, pathValues: string[], query: RawQuery): Promise<HandlerInput<AnyOperation>> {
    const parsed = await this.#parseBody(request);
    const given: Submission = { query, body: parsed?.value };
    const submission = this.options.adapt?.(this.operation, given) ?? given;
    const values = this.#readParameters({
      path: new Map(this.#pathNames.map((name, index) => [name, pathValues.slice(index, index + 1)])),
      query: submission.query,
      header: this.#declaredHeaders(request),
      cookie: parseCookies(request.headers.cookie),
    });

    if (parsed) {
      const validator = Validator.for(this.schemas, submission.partial ? "partial" : "request");
      const violation = validator.check(parsed.schema, withFilesAsNames(submission.body, request));
      if (violation) throw new InvalidRequest("body", violation);
    } else if (this.operation.body?.required && !submission.partial) {
      throw missingFromRequest("body");
    }
    const { path, header: headers, cookie: httpCookies } = values;
    return { path, query: values.query, headers, httpCookies, body: submission.body, request };
  }

  async #parseBody({ body, headers }: FastifyRequest): Promise<ParsedBody | undefined> {
    if (!this.operation.body || !Buffer.isBuffer(body) || body.length === 0) return undefined;
    const { "content-encoding": encoding } = headers;
    const bytes = encoding ? await unpackBody(body, encoding, this.options.bodyLimit ?? defaultBodyLimit) : body;
    return parseBody(bytes, headers["content-type"], this.operation.body.content, this.schemas);
  }

  #declaredHeaders({ headers }: FastifyRequest): RawQuery {
    const found = new Map<string, string[]>();
    for (const { parameter } of this.#parameters) {
      const value = parameter.in === "header" ? headers[parameter.name.toLowerCase()] : undefined;
      if (value !== undefined) found.set(parameter.name, [value].flat());
    }
    return found;
  }

  #readParameters(raw: Record<ParameterLocation, RawQuery>): Record<ParameterLocation, JsonObject> {
    const values: Record<ParameterLocation, JsonObject> = { path: {}, query: {}, header: {}, cookie: {} };
    const validator = Validator.for(this.schemas, "request");
    for (const { parameter, read, fallback } of this.#parameters) {
      const value = read(raw[parameter.in]);
      if (value !== undefined) {
        const violation = validator.check(parameter.schema, value);
        if (violation) throw new InvalidRequest(`${parameter.in}.${parameter.name}`, violation);
        setOwn(values[parameter.in], parameter.name, value);
      } else if (parameter.required) {
        throw missingFromRequest(`${parameter.in}.${parameter.name}`);
      } else if (fallback !== undefined && !validator.check(parameter.schema, fallback)) {
        setOwn(values[parameter.in], parameter.name, structuredClone(fallback));
      }
    }
    return values;
  }
}

const noCookies: RawQuery = new Map();

export function parseCookies(header: string | undefined): RawQuery {
  if (header === undefined) return noCookies;
  const pairs = header.split(";").map((pair) => pair.trim().split("="));
  return new Map(pairs.map(([name = "", ...value]) => [name, [value.join("=")]]));
}

/** A schema describes an uploaded file as a string. */
function withFilesAsNames(body: unknown, { headers }: FastifyRequest): unknown {
  if (!headers["content-type"]?.toLowerCase().startsWith("multipart/")) return body;
  return JSON.parse(JSON.stringify(body, (_, value: unknown) => (value instanceof File ? value.name : value)));
}
