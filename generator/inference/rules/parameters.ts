import { type Field, RecordFields } from "../../../common/contract/record-fields.js";
import { plainName } from "../../../common/contract/words.js";
import type { Operation, Parameter } from "../../../runtime/contract/contract.js";
import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import { requestOf } from "../collections/find-records.js";

export function queryParameters({ parameters }: Operation): Parameter[] {
  return parameters.filter((parameter) => parameter.in === "query");
}

/** Something that a request for a listing can say. */
export interface Option extends Pick<Field, "schema" | "flat" | "types"> {
  name: string;
}

const [maxOptions, maxOptionDepth] = [300, 4];

/** The query parameters, and the fields of a POST's body. Those inside an object are named as in `page[size]`. */
export function optionsOf(operation: Operation, schemas: NamedSchemas): Option[] {
  const inBody = RecordFields.of(requestOf(operation), schemas).top.map(({ path, schema }) => ({ name: path, schema }));
  const options = [...queryParameters(operation), ...inBody].map(({ name, schema }): Option => {
    const { flat, types } = factsOf(schema, schemas);
    return { name, schema, flat, types: types.filter((type) => type !== "null") };
  });
  for (const { name, schema } of options) {
    if (options.length > maxOptions || name.split("[").length >= maxOptionDepth) continue;
    options.push(
      ...RecordFields.of(schema, schemas).top.map((field) => ({ ...field, name: `${name}[${field.path}]` })),
    );
  }
  return options;
}

/** Whether a parameter shapes the answer or the call, whatever field has a like name. */
export function isSteering(name: string): boolean {
  return /version|token|^(fields?|expand|include|embed|select|view|format|pretty|locale|timezone|tz|lang(uage)?|key|callback|alt|watch|force|dryrun|timeout\w*|size)$/.test(
    plainName(name),
  );
}
