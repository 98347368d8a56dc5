import { getOwn, type JsonObject } from "../../../runtime/base/json.js";
import type { Collection } from "../../../runtime/contract/contract.js";
import type { RecordShape } from "./record-shape.js";
import type { Workspace } from "./workspace.js";

/** An id, with the fields that it encodes and the record's foreign keys. */
export interface Identity {
  id: string;
  keys: JsonObject;
}

/** Invents ids that fit a collection's id rule. */
export class Identities {
  readonly #foreignIds = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly collection: Collection,
    private readonly shape: RecordShape,
  ) {}

  /** `given` may settle parts of the id. An `awkward` id needs percent-encoding, where the rule has such ids. */
  async next(given: JsonObject, awkward = false): Promise<Identity> {
    const { workspace } = this;
    const { id: rule, foreignKeys } = this.collection;
    const freeParts = rule.parts.filter((part) => !Object.hasOwn(given, part) && !Object.hasOwn(foreignKeys, part));
    const keys: JsonObject = {};
    for (const name of new Set([...rule.parts, ...Object.keys(foreignKeys)])) {
      // Without a free part, only a new target makes the id a new one.
      if (freeParts.length === 0 && rule.parts.includes(name)) this.#foreignIds.delete(name);
      keys[name] = getOwn(given, name) ?? (await this.#key(name));
    }
    if (rule.parts.length > 0) return { keys, id: rule.parts.map((part) => String(keys[part])).join(rule.separator) };
    if (rule.syntax === "ip") return { keys, id: workspace.addresses.take() + (awkward ? "/31" : "") };
    return { keys, id: rule.syntax === "percent-encoded" ? `${workspace.label()}%2F1` : workspace.label() };
  }

  async #key(name: string): Promise<string | number> {
    const target = getOwn(this.collection.foreignKeys, name);
    if (target === undefined) {
      const field = this.shape.fields.find((each) => each.name === name);
      return field?.type === "integer"
        ? Number(field.schema.minimum ?? 0) + this.workspace.number()
        : this.workspace.label();
    }
    const id = this.#foreignIds.get(name) ?? (await this.workspace.foreignId(target));
    this.#foreignIds.set(name, id);
    return id;
  }
}
