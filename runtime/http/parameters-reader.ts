import { type JsonObject, setOwn } from "../base/json.js";
import type { Contract, Operation, Parameter, ParameterLocation } from "../contract/contract.js";
import { parameterNames, percentDecode } from "../contract/path-template.js";
import { flatten } from "../contract/schema.js";
import { Validator } from "../validation/validator.js";
import { type ParameterReader, parameterReader, spreadOf } from "../wire/decode-parameter.js";
import { InvalidRequest, missingFromRequest } from "../wire/http-error.js";
import { isNegotiated, negotiatedValues, wantedValues } from "../wire/negotiate.js";
import { noValues, parseCookies, type RawQuery } from "../wire/raw-query.js";
import type { RoutedCall } from "./call.js";
import { splitToFit } from "./split-segments.js";

interface Planned {
  parameter: Parameter;
  read: ParameterReader;
  fallback: unknown;
}

/** Reads and checks all the parameters of one operation. */
export class ParametersReader {
  readonly #pathNames: string[];
  readonly #sharesSegments: boolean;
  readonly #headerNames: { declared: string; lowerCase: string }[];
  readonly #parameters: Planned[];
  readonly #validator: Validator;

  constructor(
    private readonly operation: Operation,
    private readonly contract: Contract,
  ) {
    const { schemas } = contract;
    this.#validator = Validator.for(schemas, "request");
    this.#pathNames = parameterNames(operation.path);
    this.#sharesSegments = /\}[^/]*\{/.test(operation.path);
    this.#headerNames = operation.parameters
      .filter((parameter) => parameter.in === "header")
      .map(({ name }) => ({ declared: name, lowerCase: name.toLowerCase() }));
    this.#parameters = operation.parameters.map((parameter) => ({
      parameter,
      read: parameterReader(parameter, {
        schemas,
        direction: "request",
        isClaimed: claimsBeside(parameter, operation, contract),
      }),
      fallback: flatten(parameter.schema, schemas).default,
    }));
  }

  read(call: RoutedCall): Record<ParameterLocation, JsonObject> {
    const { headers } = call.request;
    const raw = {
      path: this.#inPath(call),
      query: call.query,
      header: this.#declaredHeaders(call),
      cookie: parseCookies(headers.cookie),
    };
    const values: Record<ParameterLocation, JsonObject> = { path: {}, query: {}, header: {}, cookie: {} };
    for (const { parameter, read, fallback } of this.#parameters) {
      const { name, in: location, schema, required } = parameter;
      let value = raw[location].size === 0 ? undefined : read(raw[location]);
      let violation = value === undefined ? undefined : this.#validator.check(schema, value);
      if (violation && isNegotiated(parameter)) {
        value = this.#negotiate(parameter, String(headers[name.toLowerCase()]), fallback);
        if (value !== undefined || !required) violation = undefined;
      }
      if (violation) throw new InvalidRequest(`${location}.${name}`, violation);
      if (value !== undefined) setOwn(values[location], name, value);
      else if (required) throw missingFromRequest(`${location}.${name}`);
      else if (fallback !== undefined && !this.#validator.check(schema, fallback))
        setOwn(values[location], name, structuredClone(fallback));
    }
    return values;
  }

  #negotiate({ schema, required }: Parameter, header: string, fallback: unknown): unknown {
    const { items } = flatten(schema, this.contract.schemas);
    const choices = (flatten(items ?? schema, this.contract.schemas).enum ?? []).filter(
      (each) => typeof each === "string",
    );
    const anything = required && wantedValues(header).includes("*") ? [fallback, ...choices].flat() : [];
    const met = [...negotiatedValues(header, choices), ...anything].filter(
      (each) => each !== undefined && !this.#validator.check(items ?? schema, each),
    );
    return items === undefined || met.length === 0 ? met[0] : [...new Set(met)];
  }

  #inPath({ pathValues, query }: RoutedCall): RawQuery {
    const { path, conditions } = this.operation;
    const values = this.#sharesSegments ? splitToFit(path, pathValues, this.#fits) : pathValues;
    const inPath = new Map<string, readonly string[]>();
    this.#pathNames.forEach((name, index) => inPath.set(name, [values[index] ?? ""]));
    for (const { name, parameter } of conditions ?? [])
      if (parameter !== undefined)
        inPath.set(
          parameter,
          (query.get(name) ?? []).map((value) => value.replaceAll("+", "%20")),
        );
    return inPath;
  }

  readonly #fits = (index: number, text: string): boolean => {
    const name = this.#pathNames[index] ?? "";
    const planned = this.#parameters.find(({ parameter }) => parameter.in === "path" && parameter.name === name);
    if (!planned || percentDecode(text) === undefined) return false;
    return !this.#validator.check(planned.parameter.schema, planned.read(new Map([[name, [text]]])));
  };

  #declaredHeaders({ request: { headers } }: RoutedCall): RawQuery {
    let found: Map<string, string[]> | undefined;
    for (const { declared, lowerCase } of this.#headerNames) {
      const value = headers[lowerCase];
      if (value !== undefined) (found ??= new Map()).set(declared, [value].flat());
    }
    return found ?? noValues;
  }
}

/** The names that a free-form object leaves alone: other parameters', credentials, and those that steer a mock. */
function claimsBeside(
  own: Parameter,
  { parameters, conditions = [] }: Operation,
  { schemas, securitySchemes }: Contract,
): (key: string) => boolean {
  const others = parameters.filter((each) => each !== own && each.in === own.in);
  const named = [...others, ...conditions, ...Object.values(securitySchemes)].filter((each) => each.in === own.in);
  const names = new Set([
    ...named.map(({ name }) => name),
    "access_token",
    "__code",
    "__example",
    "__dynamic",
    "__cursor",
  ]);
  let spreads: ReturnType<typeof spreadOf>[] | undefined;
  return (key) =>
    names.has(key) ||
    (spreads ??= others.map((other) => spreadOf(other, { schemas, direction: "request" }))).some(
      (spread) => spread?.(key) !== undefined,
    );
}
