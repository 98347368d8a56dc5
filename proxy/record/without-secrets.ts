import { isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { allFieldsOf, type NamedSchemas, type Schema } from "../../runtime/contract/schema.js";
import { factsOf } from "../../runtime/contract/schema-facts.js";
import { isSecretName, isSecretSchema } from "../checks/credentials.js";

/** A shorter text may well be in ordinary data too. */
const minSecretLength = 8;
const maxRemembered = 100;

/** Takes out of records what must not be written to a file. */
export class SecretFilter {
  readonly #recent = new Set<string>();

  constructor(private readonly named: NamedSchemas) {}

  /** The latest credentials are looked for in every text. */
  remember(secrets: string[]): void {
    for (const secret of secrets.filter(({ length }) => length >= minSecretLength)) {
      this.#recent.delete(secret);
      this.#recent.add(secret);
    }
    for (const oldest of this.#recent) if (this.#recent.size > maxRemembered) this.#recent.delete(oldest);
  }

  holdsSecret(value: unknown): boolean {
    return typeof value === "string" && [...this.#recent].some((secret) => value.includes(secret));
  }

  /** A field goes if any of the schemas that describe the record marks it, or if it is text with a secret's name. */
  clean(record: JsonObject, schemas: Schema[]): JsonObject {
    const forms = this.#formsOf(schemas);
    const declared = forms.map((form) => allFieldsOf(form, this.named));
    const others = forms.flatMap<Schema>((form) => factsOf(form, this.named).flat.additionalProperties ?? []);
    const kept: JsonObject = {};
    for (const [name, value] of Object.entries(record)) {
      const own = declared.flatMap<Schema>((fields) => fields.get(name) ?? []);
      const isNamedSecret = isSecretName(name) && [value].flat().some((each) => typeof each === "string");
      const cleaned = isNamedSecret ? undefined : this.#cleanValue(value, own.length > 0 ? own : others);
      if (cleaned !== undefined) setOwn(kept, name, cleaned);
    }
    return kept;
  }

  #cleanValue(value: unknown, schemas: Schema[]): unknown {
    const flats = this.#formsOf(schemas).map((form) => factsOf(form, this.named).flat);
    if (flats.some(isSecretSchema) || this.holdsSecret(value) || value instanceof Blob) return undefined;
    if (isObject(value)) return this.clean(value, schemas);
    if (!Array.isArray(value)) return value;
    const items = flats.flatMap<Schema>((flat) => flat.items ?? []);
    return value.map((item) => this.#cleanValue(item, items)).filter((item) => item !== undefined);
  }

  /** The schemas, and the branches of their unions at any depth. */
  #formsOf(schemas: Schema[]): Schema[] {
    const forms = new Set(schemas);
    for (const form of forms) {
      const { oneOf = [], anyOf = [] } = factsOf(form, this.named).flat;
      for (const branch of [...oneOf, ...anyOf]) forms.add(branch);
    }
    return [...forms];
  }
}
