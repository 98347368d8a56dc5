import { canHoldId } from "../../../common/contract/ids.js";
import { exampleOf, type Field, isScalar, ownHolders } from "../../../common/contract/record-fields.js";
import { withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { FieldPath, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames, segmentsOf } from "../../../runtime/contract/path-template.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Guess } from "../../model/findings.js";
import { RecordShapes } from "../collections/record-shapes.js";
import { isOwnKey, isProcedure, segmentOf } from "../conventions/routes.js";
import type { RecordView } from "./record-view.js";
import { nameFormOf } from "./resource-names.js";

/** What the documents say of an operation, or of one of its parameters. */
export type Describe = (operation: Operation, parameter?: string) => string;

/** The operations that have a record's id in their path, each with the name of that parameter. */
function itemParameters(view: RecordView): [Operation, string][] {
  const above = parameterNames(view.collection.path).length;
  return view.withRole("read", "replace", "update", "remove", "action").flatMap((operation) => {
    const name = parameterNames(withoutSuffix(operation.path))[above];
    return name === undefined ? [] : [[operation, name] as [Operation, string]];
  });
}

function declaresIdField({ collection, fields, schemas }: RecordView): boolean {
  const field = fields.at(collection.id.field);
  return field !== undefined && canHoldId(field.schema, schemas);
}

/** The field that holds what a record's URL has. */
function fieldInUrl(view: RecordView): Guess<FieldPath> | undefined {
  const { collection, fields, schemas } = view;
  const shapes = new RecordShapes(segmentOf(collection.path), itemParameters(view)[0]?.[1] ?? "id", schemas);
  const atTop = shapes.idFieldOf(collection.shape ?? collection.record);
  if (atTop) return atTop;
  const [prefixed] = fields.top.filter((field) => /^[gs]id$/i.test(field.path) && isScalar(field));
  if (prefixed) return { value: prefixed.path, reason: "it is a common name of an id" };
  for (const holder of fields.top.filter(({ path }) => ownHolders.test(plainName(path)) || path === "id")) {
    const inner = shapes.idFieldOf(holder.schema);
    const field = fields.below(holder).find(({ keys }) => keys[1] === inner?.value);
    if (inner && field) return { value: field.path, reason: `${inner.reason}, one level down` };
  }
  const name = fields.named("name");
  return name && fullNameIn(name, view) !== undefined
    ? { value: name.path, reason: "it is a resource name" }
    : undefined;
}

export function guessShownAt(view: RecordView): Guess<FieldPath> | undefined {
  if (nameFormOf(view) !== undefined && view.collection.id.field !== "name")
    return { value: "name", reason: "it is a resource name" };
  return declaresIdField(view) || view.collection.singleton !== undefined ? undefined : fieldInUrl(view);
}

export function guessFullName(view: RecordView): Guess<string> | undefined {
  const field = view.fields.at(view.idField);
  const value = field && fullNameIn(field, view);
  return value === undefined ? undefined : { value, reason: "the id's field is described as a path to the record" };
}

function fullNameIn({ flat, path }: Field, view: RecordView): string | undefined {
  const { itemPath, segment } = view.collection;
  if (path === "name" && view.collection.byName) return nameFormOf(view);
  const texts = [exampleOf(flat), flat.pattern, flat.description].filter((each) => typeof each === "string");
  const form = texts
    .flatMap((text) => text.replaceAll("\\", "").split(/[\s`"']/))
    .find((word) => word.includes(`${segment}/`));
  const takesShortId = view
    .withRole("create")
    .some(({ parameters }) => parameters.some((each) => each.in === "query" && isOwnId(each.name, segment)));
  // Beside an `id`, a "resource name" is only the last segment.
  const isDescribedSo = /resource name/i.test(String(flat.description)) && !view.fields.named("id");
  const isCalledOne = path === "name" && (takesShortId || isDescribedSo);
  if (form === undefined ? !isCalledOne : /:\/\/|\]\(/.test(form)) return undefined;
  const segments = segmentsOf(itemPath);
  const first = segments.indexOf(/^\^?\/?([\w-]+)/.exec(form ?? "")?.[1] ?? "");
  const start = first >= 0 ? first : segments.findLastIndex((each) => /^(v\d\w*|api)$/.test(each)) + 1;
  return (/^\^?\//.test(form ?? "") ? "/" : "") + segments.slice(start).join("/");
}

/** `bookId` for the books. */
export function isOwnId(name: string, segment: string): boolean {
  const [, noun = ""] = /^(.+)id$/.exec(plainName(name)) ?? [];
  return [noun, noun.replace(/[gs]$/, "")].some((each) => nounOf(each) === nounOf(segmentOf(`/${segment}`)));
}

/** `viewers` are the collections that show these records too. */
export function guessAliases(
  view: RecordView,
  viewers: RecordView[],
  describe: Describe,
): Guess<FieldPath[]> | undefined {
  const { fields, collection } = view;
  if (collection.singleton !== undefined) return undefined;
  const offered = itemParameters(view).flatMap(([operation, name]) => {
    const { schema } = operation.parameters.find((each) => each.in === "path" && each.name === name) ?? {};
    const inSchema = String(factsOf(schema, view.schemas).flat.description);
    const text = `${wordsInName(name).join(" ")}. ${describe(operation, name)} ${inSchema}`;
    const words = [
      ...text.matchAll(
        /\b(id|name|slug|key|email|username)\b[\w ]{0,12}? or (?:\w+ ){0,2}?(id|uid|uuid|alias|name|slug|key|email|username)\b/gi,
      ),
    ];
    const quoted = [...text.matchAll(/\b(?:also|or)\b[\w ]{0,20}`(\w+)`/g)].flatMap(
      ([, word = ""]) => fields.named(word) ?? [],
    );
    return [...quoted, ...words.flatMap(([, a = "", b = ""]) => [a, b]).flatMap((word) => fields.meantBy(word) ?? [])];
  });
  const logins =
    collection.token === undefined ? [] : ["username", "email"].flatMap((name) => fields.named(name) ?? []);
  const hasProcedures = view.withRole("create").some(isProcedure);
  const keys = fields.top.filter(
    ({ path }) => hasProcedures && isOwnKey(path, collection.segment) && !/name$/i.test(path),
  );
  const paths = [
    ...(itemParameters(view).length > 0 ? [fieldInUrl(view)?.value] : []),
    ...viewers.map(({ idField }) => fields.at(idField)?.path),
    ...[...offered, ...logins, ...keys].filter(isScalar).map(({ path }) => path),
  ];
  const value = [...new Set(paths)].filter((path): path is string => path !== undefined && path !== view.idField);
  return value.length > 0 ? { value, reason: "a URL or a login may name the record by it" } : undefined;
}
