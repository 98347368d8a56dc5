import { generate, loadContract } from "../../generator/index.js";
import { Validator } from "../../runtime/validation/validator.js";
import { compile } from "./compile.js";
import { json, openapi } from "./contracts.js";
import { createProject } from "./project.js";

export interface SchemaCase {
  schema: unknown;
  values: unknown[];
}

const sides = {
  request: '["requestBody"]["content"]["application/json"]',
  response: '["responses"][200]["content"]["application/json"]',
} as const;

/**
 * What the validator and the compiler say of each value, as a request's body and as a response's. All cases go into one
 * contract and one program, each with up to six valid values and six others. `more` are lines of that program, which must compile.
 */
export async function schemaVerdicts(cases: SchemaCase[], schemas: object, more: string[] = []) {
  const paths = cases.map(({ schema }, index) => {
    const responses = { 200: json(schema) };
    return [`/${index}`, { post: { requestBody: { ...json(schema), required: true }, responses } }];
  });
  const project = createProject({ "api.json": JSON.stringify(openapi(Object.fromEntries(paths), schemas)) });
  await generate({ contract: project.path("api.json"), out: project.path("api") });
  const { contract } = await loadContract({ contract: project.path("api.json") });

  const trials = cases.flatMap(({ schema, values }, index) =>
    (["request", "response"] as const).flatMap((side) => {
      const operation = contract.operations.find(({ path }) => path === `/${index}`)!;
      const { content } = side === "request" ? operation.body! : operation.responses[200]!;
      const judged = values.map((value) => {
        const isValid = !Validator.for(contract.schemas, side).check(content["application/json"]!, value);
        return { schema, index, side, value, isValid };
      });
      return [true, false].flatMap((wanted) => judged.filter(({ isValid }) => isValid === wanted).slice(0, 6));
    }),
  );
  // JSON is also the syntax of a value's exact type. Unlike a literal, such a value may have fields that are not declared.
  const lines = trials.map(
    ({ index, side, value }) => `is<paths["/${index}"]["post"]${sides[side]}>(some<${JSON.stringify(value)}>());`,
  );
  const rest = [
    'import type { components, paths } from "./api/types.js";',
    'export type Schemas = components["schemas"];',
    "declare function is<T>(value: T): void;",
    "declare function some<T>(): T;",
  ];
  project.write("trials.ts", [...lines, ...rest, ...more].join("\n"));
  const errors = (await compile(project, {}, ["trials.ts"])).split("\n").filter((line) => /^\S/.test(line));
  const lineOf = (error: string) => Number(/^trials\.ts\((\d+),\d+\): error TS(?!2339|2538|2589)/.exec(error)?.[1]);
  const refused = new Set(errors.map(lineOf));
  return {
    otherErrors: errors.filter((error) => !(lineOf(error) <= lines.length)),
    verdicts: trials.map((trial, line) => ({ ...trial, compiles: !refused.has(line + 1) })),
  };
}
