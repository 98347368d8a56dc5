import {
  type AttributeSyntax,
  type DirectorySchema,
  jsonAttribute,
} from "../../../../common/contract/directory-schema.js";
import { exactText, type MatchingRule, matchingRules } from "./matching-rules.js";
import type { ObjectClasses } from "./object-classes.js";
import { standardTypes } from "./schema/standard-types.js";

export interface AttributeType {
  /** As the schema spells it, or else as the client did, with any options such as `;lang-en`. */
  name: string;
  /** Absent where no schema describes it. */
  oid?: string;
  /** Equal for every spelling of the name. */
  key: string;
  /** The key without options. */
  baseKey: string;
  supertypeKey?: string;
  /** In lower case. */
  options: readonly string[];
  rule: MatchingRule;
  /** The directory sets it, and sends it only on request. */
  isOperational: boolean;
}

const { caseIgnore, caseExact, octetString, integer, boolean } = matchingRules;

const syntaxRules: Record<AttributeSyntax, MatchingRule> = { id: exactText, string: caseExact, integer, boolean };

/** What the directory knows about attribute names: the standard ones, and a contract's own. */
export class AttributeTypes {
  readonly #known = new Map<string, AttributeType>();

  constructor({ attributes }: DirectorySchema, classes: ObjectClasses) {
    const classRule: MatchingRule = {
      isText: true,
      normalize: (value) => (typeof value === "string" && value !== "" ? classes.keyOf(value) : undefined),
    };
    for (const { oid, name, aliases, rule, supertype, usage } of standardTypes) {
      const type = plainType(name, rule === "objectIdentifier" ? classRule : matchingRules[rule]);
      const supertypeKey = supertype?.toLowerCase();
      this.#define({ ...type, oid, supertypeKey, isOperational: usage !== undefined }, aliases);
    }
    this.#define(plainType("id", exactText));
    for (const { name, oid, syntax } of [jsonAttribute, ...attributes.values()]) {
      if (oid !== undefined) this.#define({ ...plainType(name, syntaxRules[syntax]), oid });
    }
  }

  get(description: string): AttributeType {
    const known = this.#known.get(description);
    if (known) return known;
    const [base = "", ...given] = description.split(";");
    const type = this.#known.get(base.toLowerCase()) ?? plainType(base, unknownRule);
    if (given.length === 0) return type;
    const options = given.map((option) => option.toLowerCase()).sort();
    return { ...type, name: [type.name, ...given].join(";"), key: [type.key, ...options].join(";"), options };
  }

  #define(type: AttributeType, aliases: string[] = []): void {
    const spellings = [type.name, type.oid ?? [], aliases].flat();
    // A contract's name replaces a standard one in every spelling.
    const replaced = this.#known.get(type.key);
    if (replaced?.key === type.key) spellings.push(replaced.name);
    for (const spelling of spellings) this.#known.set(spelling, type).set(spelling.toLowerCase(), type);
  }
}

function plainType(name: string, rule: MatchingRule): AttributeType {
  const key = name.toLowerCase();
  return { name, key, baseKey: key, options: [], rule, isOperational: false };
}

/** An attribute that no schema describes ignores case, as most do, and may hold bytes as well as text. */
const unknownRule: MatchingRule = {
  isText: true,
  normalize: (value) => (typeof value === "string" ? caseIgnore.normalize(value) : `\0${octetString.normalize(value)}`),
};

/** Whether asking for `wanted` includes `held`: `name` includes `cn`, and `cn` or `cn;lang-` includes `cn;lang-en`. */
export function includesType(wanted: AttributeType, held: AttributeType): boolean {
  if (wanted.baseKey !== held.baseKey && wanted.baseKey !== held.supertypeKey) return false;
  return wanted.options.every((option) =>
    held.options.some((each) => (option.endsWith("-") ? `${each}-`.startsWith(option) : each === option)),
  );
}
