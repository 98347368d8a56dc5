import { wrap } from "../../../../common/contract/envelope.js";
import { type Field, RecordFields } from "../../../../common/contract/record-fields.js";
import { InputError } from "../../../../common/input/input-error.js";
import { conform, fitValue } from "../../../../common/sample/conform.js";
import { getOwn, isObject, type JsonObject, mapValues, pointerKeys, unwrap } from "../../../../runtime/base/json.js";
import type {
  ChangeBinding,
  ChangeKind,
  Channel,
  Message,
  ValueSource,
} from "../../../../runtime/contract/contract.js";
import { payloadSchemaOf } from "../../../../runtime/contract/messages.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";
import { ItemAddress } from "../../../state/resources/address.js";
import { isRelocation } from "../../../state/sync/effects.js";
import type { Composer } from "../../../world/events/compose.js";
import type { Outgoing, RecordEvent, Teller } from "../../../world/events/outgoing.js";
import type { Finder } from "../records/finder.js";
import { timeFor } from "../records/record-maker.js";
import { respelled } from "./respell.js";
import { ToldChange } from "./told-change.js";

const kindsByOp: Record<RecordEvent["op"], ChangeKind> = {
  present: "create",
  add: "create",
  modify: "update",
  delete: "delete",
};
/** Readers that are in step ask for the same messages, one after the other. */
const maxRemembered = 1000;

/** Turns changes into the messages that are bound to them. */
export class ChangeTeller {
  readonly #recent = new Map<string, Outgoing[]>();

  constructor(
    private readonly finder: Finder,
    private readonly composer: Composer,
    private readonly originOf: () => string,
    private readonly warn: (warning: string) => void,
  ) {}

  readonly tell: Teller = (channel, event) => {
    const { op, subject, change } = event;
    const key = `${change?.csn ?? subject.entry.csn} ${op} ${subject.entry.node.uuid} ${channel.name}`;
    let told = this.#recent.get(key);
    if (told) return told;
    if (this.#recent.size >= maxRemembered) this.#recent.clear();
    this.#recent.set(key, (told = this.#messagesOf(channel, event)));
    return told;
  };

  #messagesOf(channel: Channel, event: RecordEvent): Outgoing[] {
    const address = this.finder.store.tree.addressOf(event.subject);
    if (!(address instanceof ItemAddress)) return [];
    const own = this.finder.kinds.of(address);
    const paths = [own, ...own.viewers].map(({ collection }) => collection.path);
    const candidates = channel.messages.flatMap((message) =>
      (message.bindings ?? []).flatMap((binding) => (paths.includes(binding.collection) ? { message, binding } : [])),
    );
    if (candidates.length === 0) return [];
    const change = new ToldChange(event, address, this.finder, this.composer.reader, this.originOf());
    const isRename =
      event.change &&
      isRelocation(event.change) &&
      event.change[event.op === "add" ? "after" : "before"]?.entry === event.subject.entry;
    const tellsOfRenames = isRename === true && candidates.some(({ binding }) => binding.on.includes("rename"));
    if (tellsOfRenames && event.op === "delete") return [];
    // A singleton was there, as its example, before its first write.
    const isFirstWrite = event.op === "add" && own.collection.singleton !== undefined;
    const kind = tellsOfRenames ? "rename" : isFirstWrite ? "update" : kindsByOp[event.op];
    return candidates.flatMap(({ message, binding }) => {
      const isDue =
        binding.on.includes(event.change?.cause ?? "") ||
        (binding.on.includes(kind) && (kind !== "update" || change.brings(binding.when)));
      if (!isDue || !change.valuesIn(binding.collection)) return [];
      try {
        return this.#compose(channel, message, binding, change, kind);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.warn(
          `warning: a change of ${binding.collection} does not fit the message ${message.event}, so it is not sent: ${error.message}`,
        );
        return [];
      }
    });
  }

  #compose(
    channel: Channel,
    message: Message,
    binding: ChangeBinding,
    change: ToldChange,
    kind: ChangeKind,
  ): Outgoing | [] {
    const { reader } = this.composer;
    const messageId = change.idOf(`${channel.name} ${message.event} ${message.bindings?.indexOf(binding)}`);
    const valueOf = (source: ValueSource, field?: Field): unknown =>
      source === "time"
        ? timeFor(field, new Date(change.csn / 1000))
        : source === "messageId"
          ? messageId
          : change.valueOf(source, binding);
    const tags = Object.entries(binding.kinds ?? {}).flatMap(([place, values]) =>
      kind in values ? [[place, values[kind]] as const] : [],
    );
    const put = (payload: unknown, pointer: string, value: unknown): unknown =>
      value === undefined ? payload : wrap(value, pointerKeys(pointer), payload);
    const withTags = (payload: unknown): unknown =>
      tags.reduce((held, [place, value]) => (place.startsWith("/") ? put(held, place, value) : held), payload);

    const schema = this.#formOf(message, withTags({}), binding);
    const fields = RecordFields.of(schema, reader.schemas);
    const schemaAt = (pointer: string): Schema | undefined => (pointer === "" ? schema : fields.at(pointer)?.schema);
    // A constant such as `specversion` belongs in each message, though the schema may not require it.
    let payload: unknown = Object.fromEntries(
      fields.top.flatMap(({ path, flat }) => {
        const fixed = flat.const ?? (flat.enum?.length === 1 ? flat.enum[0] : flat.default);
        return fixed === undefined || (binding.record === "" && fields.at(path) && change.kind.fields.named(path))
          ? []
          : [[path, fixed]];
      }),
    );
    if (binding.record !== undefined) {
      const record = respelled(change.record, schemaAt(binding.record), reader.schemas) as JsonObject;
      const beside = unwrap(payload, pointerKeys(binding.record));
      // In `{ before, after }`, a delete leaves nothing after.
      const isGone =
        kind === "delete" &&
        Object.values(binding.fields ?? {}).includes("previous") &&
        reader.accepts(schemaAt(binding.record) ?? false, null);
      payload = put(payload, binding.record, isGone ? null : { ...(isObject(beside) && beside), ...record });
    }
    for (const [pointer, source] of Object.entries(binding.fields ?? {}))
      payload = put(
        payload,
        pointer,
        respelled(valueOf(source, fields.at(pointer)), schemaAt(pointer), reader.schemas),
      );
    payload =
      fitValue(withTags(payload), schema, reader, messageId) ?? conform(withTags({}), schema, reader, messageId);

    const headerFields = RecordFields.of(message.headers, reader.schemas);
    const headers = {
      ...mapValues(binding.headers ?? {}, (source, name) => valueOf(source, headerFields.at(name))),
      ...Object.fromEntries(tags.filter(([place]) => !place.startsWith("/"))),
    };
    const parameters = mapValues(binding.parameters ?? {}, (source) =>
      typeof source === "string" ? valueOf(source) : source[kind],
    );
    // There is no address for it: the record lacks that field, or the parameter has no value for this kind of change.
    if (Object.values(parameters).some((value) => value === undefined || value === null)) return [];
    const id = valueOf("id");
    const { in: part, pointer = "" } = message.correlationId ?? {};
    const isFilled =
      part === "payload" &&
      (getOwn(binding.fields ?? {}, pointer) ??
        unwrap(change.record, pointerKeys(pointer.slice(binding.record?.length)))) !== undefined;
    const parts = {
      payload,
      parameters,
      headers,
      messageId,
      key: binding.key === undefined ? id : valueOf(binding.key),
      correlationId: isFilled ? undefined : id,
    };
    return {
      ...this.composer.compose(channel, message, parts),
      subject: change.address.path,
      located: change.event.subject,
    };
  }

  /** The branch of a union that has this kind of change, and a place for the record. */
  #formOf(message: Message, tagged: unknown, { record = "", fields = {} }: ChangeBinding): Schema {
    const { reader } = this.composer;
    const whole = payloadSchemaOf(message);
    const fitting = factsOf(whole, reader.schemas).branches.filter((branch) => reader.nearlyAccepts(branch, tagged));
    const places = [record, ...Object.keys(fields)].filter(Boolean);
    return (
      fitting.find((branch) => places.every((place) => RecordFields.of(branch, reader.schemas).at(place))) ??
      fitting[0] ??
      whole
    );
  }
}
