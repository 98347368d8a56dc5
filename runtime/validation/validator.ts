import { Ajv2020, type ValidateFunction } from "ajv/dist/2020.js";
import addFormats, { type FormatName } from "ajv-formats";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { type Direction, prepareSchema } from "./prepare-schema.js";
import { type Violation, violationOf } from "./violation.js";

/** Checks values against a contract's schemas. Each schema is compiled when it is first used. */
export class Validator {
  static readonly #shared = new WeakMap<NamedSchemas, Partial<Record<Direction, Validator>>>();

  /** One per contract and direction, so that many servers in a process compile a schema once. */
  static for(schemas: NamedSchemas, direction: Direction): Validator {
    let validators = Validator.#shared.get(schemas);
    if (!validators) Validator.#shared.set(schemas, (validators = {}));
    return (validators[direction] ??= new Validator(schemas, direction));
  }

  readonly #compiled = new WeakMap<object, ValidateFunction>();
  readonly #links = new Map<string, string>();
  #ajv: Ajv2020 | undefined;

  private constructor(
    private readonly schemas: NamedSchemas,
    private readonly direction: Direction,
  ) {}

  check(schema: Schema, value: unknown): Violation | undefined {
    if (typeof schema === "boolean") {
      return schema ? undefined : { path: [], keyword: "false", problem: "is not allowed" };
    }
    let validate = this.#compiled.get(schema);
    if (!validate) this.#compiled.set(schema, (validate = this.#compile(schema)));
    return validate(value) ? undefined : violationOf(validate.errors ?? [], value);
  }

  #compile(schema: Schema): ValidateFunction {
    const ajv = (this.#ajv ??= createAjv());
    const unseen: [name: string, key: string][] = [];
    const link = (name: string): string => {
      let key = this.#links.get(name);
      if (key === undefined) {
        this.#links.set(name, (key = `schema:${this.#links.size}`));
        unseen.push([name, key]);
      }
      return key;
    };
    const preparation = { schemas: this.schemas, direction: this.direction, link };
    const prepared = prepareSchema(schema, preparation);
    for (const [name, key] of unseen) ajv.addSchema(prepareSchema(this.schemas[name] ?? false, preparation), key);
    return ajv.compile(prepared);
  }
}

/** Most values are of these forms, which are much quicker to test for than the whole grammar. */
const plainUris = {
  uri: /^https?:\/\/[\w.-]+(?::\d+)?\/[\w.~+:@/-]*$/,
  "uri-reference": /^(?:https?:\/\/[\w.-]+(?::\d+)?)?\/(?!\/)[\w.~+:@/-]*$/,
};

function createAjv(): Ajv2020 {
  const ajv = new Ajv2020({
    // Unknown keywords and formats are annotations. The generator has already checked the schemas.
    strict: false,
    strictNumbers: true,
    logger: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    // A schema that many refer to is then compiled once.
    inlineRefs: 4,
    // Optimising would add a third to the time of each start, and gains nothing that V8 does not find.
    code: {
      optimize: false,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: "compilePattern" }),
    },
  });
  addFormats.default(ajv);
  // The library's test for base64 overflows the stack on a long value.
  ajv.addFormat("byte", (text: string) => text.length % 4 === 0 && /^[A-Za-z0-9+/_-]*={0,2}$/.test(text));
  // Its test for `url` refuses localhost, and can take exponential time.
  ajv.addFormat("url", (text: string) => URL.canParse(text));
  for (const [name, plain] of Object.entries(plainUris)) {
    const full = addFormats.default.get(name as FormatName) as RegExp | ((text: string) => boolean);
    ajv.addFormat(name, (text: string) => plain.test(text) || (full instanceof RegExp ? full.test(text) : full(text)));
  }
  return ajv;
}

/** Real contracts escape characters such as `\_`, which only the older, non-Unicode syntax allows. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}
