import { type JsonObject, setOwn } from "../base/json.js";
import type { Content, Operation, Parameter, ParameterLocation } from "../contract/contract.js";
import { parameterNames } from "../contract/path-template.js";
import { flatten, type NamedSchemas } from "../contract/schema.js";
import { Validator } from "../validation/validator.js";
import type { RoutedCall } from "./call.js";
import type { AnyHandlerInput } from "./handler-types.js";
import { InvalidRequest, missingFromRequest } from "./http-error.js";
import type { HttpRequest } from "./http-message.js";
import type { Interceptor } from "./interceptor.js";
import { type ParameterReader, parameterReader } from "./parameter-reader.js";
import { parseBody, type ParsedBody } from "./parse-body.js";
import { noValues, type RawQuery } from "./raw-query.js";
import { unpackBody } from "./unpack-body.js";

export const parseRequestBody: Interceptor<RoutedCall> = async (call, next) => {
  const { bytes, operation, endpoint, request } = call;
  if (bytes && operation.body)
    ({ value: call.body, schema: call.bodySchema } = await endpoint.reader.parseBody(
      bytes,
      operation.body.content,
      request,
    ));
  return next(call);
};

export const validateRequest: Interceptor<RoutedCall> = (call, next) => {
  call.input = call.endpoint.reader.validate(call);
  return next(call);
};

/** Turns requests for one operation into validated handler input. */
export class RequestReader {
  readonly #pathNames: string[];
  readonly #headerNames: { declared: string; lowerCase: string }[];
  readonly #parameters: { parameter: Parameter; read: ParameterReader; fallback: unknown }[];

  constructor(
    private readonly operation: Operation,
    private readonly schemas: NamedSchemas,
    private readonly bodyLimit: number,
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

  async parseBody(bytes: Buffer, content: Content, { headers }: HttpRequest): Promise<ParsedBody> {
    const { "content-encoding": encoding, "content-type": type } = headers;
    return parseBody(encoding ? await unpackBody(bytes, encoding, this.bodyLimit) : bytes, type, content, this.schemas);
  }

  validate({ request, pathValues, query, body, bodySchema, isPartial }: RoutedCall): AnyHandlerInput {
    const inPath = new Map<string, string[]>();
    this.#pathNames.forEach((name, index) => inPath.set(name, [pathValues[index] ?? ""]));
    const values = this.#readParameters({
      path: inPath,
      query,
      header: this.#declaredHeaders(request),
      cookie: parseCookies(request.headers.cookie),
    });

    if (bodySchema !== undefined) {
      const validator = Validator.for(this.schemas, isPartial ? "partial" : "request");
      const violation = validator.check(bodySchema, withFilesAsNames(body, request));
      if (violation) throw new InvalidRequest("body", violation);
    } else if (this.operation.body?.required && !isPartial) {
      throw missingFromRequest("body");
    }
    const { path, header: headers, cookie: httpCookies } = values;
    return {
      path,
      query: values.query,
      headers,
      httpCookies,
      body,
      request: (request.native ?? request) as HttpRequest,
    };
  }

  #declaredHeaders({ headers }: HttpRequest): RawQuery {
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
function withFilesAsNames(body: unknown, { headers }: HttpRequest): unknown {
  if (!headers["content-type"]?.toLowerCase().startsWith("multipart/")) return body;
  return JSON.parse(JSON.stringify(body, (_, value: unknown) => (value instanceof File ? value.name : value)));
}
