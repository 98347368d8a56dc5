import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { valueAt } from "../../../../common/contract/field-path.js";
import { conform } from "../../../../common/sample/conform.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { filterKeys, isObject } from "../../../../runtime/base/json.js";
import type { ChangeBinding, ValueSource } from "../../../../runtime/contract/contract.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { Attributes, Located } from "../../../state/directory/entry.js";
import type { ItemAddress } from "../../../state/resources/address.js";
import type { RecordEvent } from "../../../world/events/outgoing.js";
import { textOf } from "../listing/compare.js";
import type { Finder } from "../records/finder.js";
import { type Kind, parametersOf } from "../records/kind.js";
import { shownRecord } from "../records/shown-record.js";

/** One record's change, with all that a message may say of it. */
export class ToldChange {
  readonly kind: Kind;
  readonly record: Attributes;
  /** Microseconds since 1970. */
  readonly csn: number;

  constructor(
    readonly event: RecordEvent,
    readonly address: ItemAddress,
    private readonly finder: Finder,
    private readonly reader: SchemaReader,
    private readonly origin: string,
  ) {
    this.kind = finder.kinds.of(address);
    this.record = this.#shown(event.subject) ?? {};
    this.csn = event.change?.csn ?? event.subject.entry.csn;
  }

  /** The values of a collection's path parameters, if it shows this record. */
  valuesIn(path: string): string[] | undefined {
    const own = parametersOf(this.address.collection);
    if (path === this.kind.collection.path) return own;
    const inclusion = this.finder.kinds.at(path)?.sources.find(({ kind }) => kind === this.kind);
    if (inclusion?.by === undefined) return inclusion && own.slice(0, inclusion.shared);
    const parent = valueAt(this.record, inclusion.by);
    return parent === undefined
      ? undefined
      : [...own.slice(0, inclusion.shared), textOf(isObject(parent) ? parent.id : parent)];
  }

  /** Whether an update gave these fields these values. */
  brings(when: ChangeBinding["when"] = {}): boolean {
    const before = this.event.change?.before?.entry.attributes ?? {};
    return Object.entries(when).every(([path, wanted]) => {
      const value = valueAt(this.event.subject.entry.attributes, path);
      return !isDeepStrictEqual(value, valueAt(before, path)) && (wanted === null || isDeepStrictEqual(value, wanted));
    });
  }

  /** It has the form of a UUID. */
  idOf(messageName: string): string {
    const { op, subject } = this.event;
    const hex = createHash("sha256")
      .update(`${subject.entry.node.uuid} ${this.csn} ${op} ${messageName}`)
      .digest("hex");
    return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
  }

  /** Of any source but `time` and `messageId`, which depend on the message. */
  valueOf(source: ValueSource, { collection }: ChangeBinding): unknown {
    const { change, subject } = this.event;
    const viewer = this.finder.kinds.at(collection) ?? this.kind;
    const idIn = (record: Attributes | undefined): unknown =>
      record && (valueAt(record, viewer.idField) ?? this.address.id);
    const [, holder = source, name = ""] = /^(\w+)\.(.*)$/s.exec(source) ?? [];
    if (holder === "id") return idIn(this.record);
    if (holder === "sequence") return this.csn;
    if (holder === "record") return valueAt(this.record, name);
    if (holder === "path") return this.valuesIn(collection)?.[parameterNames(collection).indexOf(name)];
    if (holder === "parent") return valueAt(this.#shown(subject.parent?.parent) ?? {}, name);
    if (holder === "url") {
      const path = this.kind.pathTo(parametersOf(this.address.collection), subject.entry.attributes);
      return this.origin + this.finder.store.tree.contract.basePath + (path ?? this.address.path);
    }
    const previous = this.#shown(change?.before);
    return holder === "previousId" ? idIn(previous) : name === "" ? previous : previous && valueAt(previous, name);
  }

  /** With no secret, whatever the message's own schema allows. */
  #shown(located: Located | undefined): Attributes | undefined {
    if (!located?.parent) return undefined;
    const kind = this.finder.kinds.of(this.finder.addressOf(located));
    const { secretFields } = kind.resource;
    const shown = shownRecord(located, kind, this.finder, this.origin);
    const fitted = secretFields.length > 0 ? conform(shown, kind.schema, this.reader, "") : shown;
    const isKept = (name: string): boolean =>
      !secretFields.includes(name) || isObject(shown[name]) || Array.isArray(shown[name]);
    const isDeclared = (name: string): boolean =>
      kind.fields.top.length === 0 || kind.fields.at(name) !== undefined || !/password|secret/i.test(name);
    return filterKeys(isObject(fitted) ? fitted : {}, (name) => isKept(name) && isDeclared(name));
  }
}
