import { withoutSuffix } from "../../../common/contract/roles.js";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import {
  type ChangeBinding,
  changeKinds,
  type Channel,
  type Message,
  plainSources,
  type ValueSource,
} from "../../../runtime/contract/contract.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import { type NamedSchemas, refTo } from "../../../runtime/contract/schema.js";
import type { Cursor } from "../../documents/cursor.js";
import type { RecordView } from "../rules/record-view.js";
import { among, fieldNamed, oneOrMore, pathParameterNamed } from "../stated-values.js";
import { guessBindings } from "./guess-bindings.js";
import { Payload } from "./payload.js";
import type { Subjects } from "./subject.js";

export const bindingKeys = [
  "collection",
  "on",
  "when",
  "record",
  "fields",
  "kinds",
  "parameters",
  "headers",
  "key",
] as const;

/** What `x-livespec` states of one binding, with the rest guessed. `at` gives the statement for a key. */
export function readBindings(
  at: (key: string) => Cursor | undefined,
  place: Cursor,
  {
    channel,
    message,
    subjects,
    schemas,
  }: { channel: Channel; message: Message; subjects: Subjects; schemas: NamedSchemas },
): ChangeBinding[] {
  const collection = at("collection");
  if (collection?.value === false) return [];
  const paths = subjects.views.map((each) => each.collection.path);
  const viewAt = (path: string | undefined): RecordView | undefined =>
    subjects.views.find((each) => shapeOf(withoutSuffix(each.collection.path)) === shapeOf(withoutSuffix(path ?? "")));
  const stated =
    collection &&
    (viewAt(collection.text()) ??
      collection.fail(
        `${collection.text()} is not a collection of this contract.${didYouMean(collection.text(), paths)}`,
      ));
  const view =
    stated ?? viewAt(guessBindings(channel, message, subjects, schemas, { on: ["create"] })[0]?.binding.collection);
  if (!view) return place.fail('no collection could be guessed for this message. Name one with "collection".');

  const forms = Payload.formsOf(refTo(message.schemaName), message.headers, schemas);
  const pointers = [...new Set(forms.flatMap(({ places }) => places.map(({ pointer }) => pointer)))];
  const isOpen = (pointer: string): boolean =>
    forms.some((form) =>
      form.places.some((each) => pointer.startsWith(`${each.pointer}/`) && form.fieldsAt(each).top.length === 0),
    );
  const pointerIn = (text: string, cursor: Cursor): string => {
    const pointer = text === "/" ? "" : text.replace(/^(?=[^/])/, "/");
    return isOpen(pointer) ? pointer : among(pointer, pointers, `a place in the payload of ${message.event}`, cursor);
  };
  const operations = [view, ...(view.collection.includes ?? []).flatMap(({ path }) => viewAt(path) ?? [])].flatMap(
    (each) => each.withRole("create", "replace", "update", "remove", "action", "part"),
  );
  const occasionOf = (cursor: Cursor): string =>
    operations.find(({ operationId }) => operationId === cursor.text())?.name ??
    among(
      cursor.text(),
      [...changeKinds, ...operations.map(({ name }) => name)],
      `a kind of change, or an operation that writes to ${view.collection.path}`,
      cursor,
    );
  const [onCursor, recordCursor] = [at("on"), at("record")];
  const record =
    recordCursor && recordCursor.value !== false ? pointerIn(recordCursor.text(), recordCursor) : undefined;
  const on = onCursor && oneOrMore(onCursor).map(occasionOf);
  const guessed = guessBindings(channel, message, subjects, schemas, { view, record, on }).map(
    ({ binding }) => binding,
  );

  const parent = viewAt(view.collection.parent);
  const sourceOf = (cursor: Cursor): ValueSource => {
    const [, holder, name = ""] = /^(record|previous|path|parent)\.(.+)$/s.exec(cursor.text()) ?? [];
    if (holder === undefined)
      return cursor.oneOf([...plainSources, "record.FIELD", "previous.FIELD", "parent.FIELD", "path.NAME"]);
    if (holder === "path") return `path.${pathParameterNamed(name, view.collection, cursor)}`;
    const fields = holder === "parent" ? (parent ?? cursor.fail(`${view.collection.path} has no parent.`)) : view;
    return `${holder as "record"}.${fieldNamed(name, fields, cursor)}`;
  };
  const byKind = (cursor: Cursor): Record<string, string> => (
    cursor.allowKeys(changeKinds),
    cursor.object() as Record<string, string>
  );
  const changed = <T>(
    key: string,
    guess: Record<string, T> | undefined,
    nameOf: (name: string, cursor: Cursor) => string,
    read: (cursor: Cursor) => T,
  ): Record<string, T> | undefined => {
    const members = new Map(Object.entries(guess ?? {}));
    for (const [name, cursor] of at(key)?.entries() ?? []) {
      if (cursor.value === false && key !== "when") members.delete(nameOf(name, cursor));
      else members.set(nameOf(name, cursor), read(cursor));
    }
    return members.size > 0 ? Object.fromEntries(members) : undefined;
  };
  const parameterOf = (name: string, cursor: Cursor): string =>
    among(name, parameterNames(channel.address), `a parameter of ${channel.address}`, cursor);
  const key = at("key");
  return (guessed.length > 0 ? guessed : [{ collection: view.collection.path, on: on ?? ["create", "update"] }]).map(
    (guess) => ({
      ...guess,
      when:
        at("when")?.value === false
          ? undefined
          : changed(
              "when",
              guess.when,
              (name, cursor) => fieldNamed(name, view, cursor),
              ({ value }) => value,
            ),
      record: recordCursor ? record : guess.record,
      fields: changed("fields", guess.fields, pointerIn, sourceOf),
      kinds: changed(
        "kinds",
        guess.kinds,
        (name, cursor) => (name.startsWith("/") ? pointerIn(name, cursor) : name),
        byKind,
      ),
      parameters: changed("parameters", guess.parameters, parameterOf, (cursor) =>
        typeof cursor.value === "string" ? sourceOf(cursor) : byKind(cursor),
      ),
      headers: changed("headers", guess.headers, (name) => name, sourceOf),
      key: key ? sourceOf(key) : guess.key,
    }),
  );
}
