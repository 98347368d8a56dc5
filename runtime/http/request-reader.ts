import type { FastifyRequest } from "fastify";
import { type JsonObject, setOwn } from "../base/json.js";
import type { Operation, Parameter, ParameterLocation } from "../contract/contract.js";
import { parameterNames } from "../contract/path-template.js";
import { flatten, type NamedSchemas } from "../contract/schema.js";
import { Validator } from "../validation/validator.js";
import type { AnyOperation, HandlerInput } from "./handler-types.js";
import { InvalidRequest, missingFromRequest } from "./http-error.js";
import { type ParameterReader, parameterReader } from "./parameter-reader.js";
import { parseBody, type ParsedBody } from "./parse-body.js";
import { noValues, type RawQuery } from "./raw-query.js";
import { defaultBodyLimit, type EngineOptions, type Submission } from "./server-options.js";
import { unpackBody } from "./unpack-body.js";

/** Turns requests for one operation into validated handler input. */
export class RequestReader {
  readonly #pathNames: string[];
  readonly #headerNames: { declared: string; lowerCase: string }[];
  readonly #parameters: { parameter: Parameter; read: ParameterReader; fallback: unknown }[];

  constructor(
    private readonly operation: Operation,
    private readonly schemas: NamedSchemas,
    private readonly options: EngineOptions,
  ) {
    this.#pathNames = parameterNames(operation.path);
    this.#headerNames = operation.parameters
      .filter((parameter) => parameter.in === "header")
      .map(({ name }) => ({ declared: name, lowerCase: name.toLowerCase() }));
    this.#parameters = operation.parameters.map((parameter) => ({
      parameter,
      read: parameterReader(parameter, schemas),
      fallback: flatten(parameter.schema, schemas).default,
    }));
  }

  /** Undefined when there is no body to wait for. */
  readBody({ body, headers }: FastifyRequest): Promise<ParsedBody> | undefined {
    const { content } = this.operation.body ?? {};
    if (!content || !Buffer.isBuffer(body) || body.length === 0) return undefined;
    const { "content-encoding": encoding, "content-type": type } = headers;
    const parse = (bytes: Buffer): Promise<ParsedBody> => parseBody(bytes, type, content, this.schemas);
    return encoding ? unpackBody(body, encoding, this.options.bodyLimit ?? defaultBodyLimit).then(parse) : parse(body);
  }

  read(
    request: FastifyRequest,
    pathValues: string[],
    query: RawQuery,
    parsed?: ParsedBody,
  ): HandlerInput<AnyOperation> {
    const inPath = new Map<string, string[]>();
    this.#pathNames.forEach((name, index) => inPath.set(name, [pathValues[index] ?? ""]));
    const given: Submission = { query, body: parsed?.value };
    const submission = this.options.adapt?.(this.operation, given) ?? given;
    const values = this.#readParameters({
      path: inPath,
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

  #declaredHeaders({ headers }: FastifyRequest): RawQuery {
    let found: Map<string, string[]> | undefined;
    for (const { declared, lowerCase } of this.#headerNames) {
      const value = headers[lowerCase];
      if (value !== undefined) (found ??= new Map()).set(declared, [value].flat());
    }
    return found ?? noValues;
  }

  #readParameters(raw: Record<ParameterLocation, RawQuery>): Record<ParameterLocation, JsonObject> {
    const values: Record<ParameterLocation, JsonObject> = { path: {}, query: {}, header: {}, cookie: {} };
    const validator = Validator.for(this.schemas, "request");
    for (const { parameter, read, fallback } of this.#parameters) {
      const given = raw[parameter.in];
      const value = given.size === 0 ? undefined : read(given);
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

export function parseCookies(header: string | undefined): RawQuery {
  if (header === undefined) return noValues;
  const pairs = header.split(";").map((pair) => pair.trim().split("="));
  return new Map(pairs.map(([name = "", ...value]) => [name, [value.join("=")]]));
}

/** A schema describes an uploaded file as a string. */
function withFilesAsNames(body: unknown, { headers }: FastifyRequest): unknown {
  if (!headers["content-type"]?.toLowerCase().startsWith("multipart/")) return body;
  return JSON.parse(JSON.stringify(body, (_, value: unknown) => (value instanceof File ? value.name : value)));
}
