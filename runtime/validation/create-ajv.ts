import type { DataValidateFunction } from "ajv/dist/types/index.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import { allOf, type Check, firstChecks, lastChecks, type Place } from "./check.js";
import { addFormats } from "./formats.js";
import { compileStoredPattern } from "./pattern.js";

export function createAjv(): Ajv2020 {
  const ajv = new Ajv2020({
    // Unknown keywords and formats are annotations. The generator has already checked the schemas.
    strict: false,
    strictNumbers: true,
    logger: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    // Written out, a very long list would overflow the stack.
    loopRequired: 200,
    // Optimising would add a third to the time of each start, and gains nothing that V8 does not find.
    code: {
      optimize: false,
      regExp: Object.assign((pattern: string) => compileStoredPattern(pattern), { code: "compileStoredPattern" }),
    },
  });
  // `unevaluated.ts` does this work, so Ajv need not track what it has evaluated.
  ajv.opts.unevaluated = false;
  addFormats(ajv);
  ajv.addKeyword({ keyword: firstChecks, before: "$ref", compile: asKeyword });
  ajv.addKeyword({ keyword: lastChecks, post: true, compile: asKeyword });
  return ajv;
}

function asKeyword(checks: Check[]): DataValidateFunction {
  const check = allOf(checks);
  const validate: DataValidateFunction = (value, place) => !(validate.errors = check(value, place as Place));
  return validate;
}
