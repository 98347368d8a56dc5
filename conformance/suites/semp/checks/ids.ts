import { preview } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { demandMembers } from "../answer.js";
import type { Attribute } from "../attributes.js";
import { check, on } from "../define-check.js";
import { idOf, type Kind } from "../model.js";
import { codes, rules } from "../rules.js";
import { fits } from "../values.js";

/** Each trips a server that decodes too early, twice, as a form or not as UTF-8, or does not encode its links. */
const awkwardTexts = ["a/b", "a,b", "a%2Fb", "a+b c", "a#b:c", "a=b@c$", "é☃"];

function textIdOf({ attributes, idNames }: Kind): Attribute | undefined {
  return attributes.find(({ name, schema, isRequired }) => idNames.includes(name) && isRequired && fits(schema, "a,b"));
}

const hasOptionalPart = ({ attributes, idNames }: Kind): boolean =>
  attributes.some(({ name, isRequired }) => idNames.includes(name) && !isRequired);

export const idChecks = [
  check(
    "ids/encoding",
    rules.ids,
    on.some((kind) => kind.parent && textIdOf(kind)),
    async (space, kind) => {
      const { name = "", schema = {} } = textIdOf(kind) ?? {};
      const stem = space.newName();
      const made = [];
      for (const text of awkwardTexts.map((each) => stem + each).filter((each) => fits(schema, each))) {
        const own = await space.draft(kind, { [name]: text });
        const answer = await space.config.write("POST", own.home, own.body);
        // A broker may allow fewer characters than its contract does.
        if (answer.reply.status === 400 && answer.code !== codes.exists) continue;
        answer.shows(own.identity);
        (await space.config.get(own.path)).shows(own.identity);
        made.push({ own, text });
      }
      if (made.length === 0) throw new NotApplicable("every name with a special character was refused");
      for (const { own, text } of made) {
        if (space.model.takes("config", own.home, "where") && !text.includes("=")) {
          const found = await space.config.list(own.home, { where: `${name}==${text}` });
          demandMembers(
            found.map((each) => idOf(kind, each)),
            [own.id],
            `where ${name} is ${preview(text)}`,
          );
        }
        (await space.config.delete(own.path)).ok();
        (await space.config.get(own.path)).refused(codes.notFound);
        if (space.model.route("config", "PUT", own.path))
          (await space.config.write("PUT", own.path, own.body)).shows(own.identity);
      }
    },
  ),

  check(
    "ids/composite",
    rules.composite,
    on.some(({ idNames }) => idNames.length > 1),
    async (space, kind) => {
      const own = await space.make(kind);
      (await space.config.get(own.path)).shows(own.identity);
      const wrong = [
        own.id.replaceAll(",", "%2C"),
        `${own.id},more`,
        ...(hasOptionalPart(kind) ? [] : [own.id.replace(/,[^,]*$/, "")]),
      ];
      for (const id of wrong) (await space.config.get(`${own.home}/${id}`)).refused();

      // Objects that differ in one part are different objects.
      const part = kind.attributes.find(({ name, schema }) => kind.idNames.includes(name) && schema.enum);
      const other = part?.schema.enum?.findLast((value) => value !== own.body[part.name]);
      if (part && other !== undefined) {
        const path = `${own.home}/${idOf(kind, { ...own.body, [part.name]: other })}`;
        (await space.config.get(path)).refused(codes.notFound);
      }
    },
  ),
];
