import { lastKeyOf } from "../../../common/contract/field-path.js";
import { type Field, isScalar, RecordFields } from "../../../common/contract/record-fields.js";
import { type Role, withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf, plainName } from "../../../common/contract/words.js";
import type { FieldPath, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Guess } from "../../model/findings.js";
import { responseOf } from "../collections/find-records.js";
import { isOwnKey, isProcedure, lastWordOf, nounsFor } from "../conventions/routes.js";
import { isOwnId } from "./ids.js";
import { isSteering, queryParameters } from "./parameters.js";
import { guessEach, guessEachField, type RecordView } from "./record-view.js";
import { guessCopies, guessEditedList, isSameNoun } from "./states.js";

type Inputs = Record<FieldPath, Guess<FieldPath[]>>;

/** Where the values of a write go in the record, if not under their own names. */
export function guessInputs(operation: Operation, role: Role, view: RecordView): Inputs {
  const given = view.givenBy(operation);
  const writes = role === "create" || role === "replace" || role === "update";
  const isSetter =
    role === "action" && isProcedure(operation) && /^(put|set|update|modify)/i.test(lastWordOf(operation));
  const isChange = role === "action" && takesFields(operation, view);
  return {
    ...(writes || isChange ? fromQuery(operation, view) : {}),
    ...(writes ? fromBody(given, view.fields) : {}),
    ...(isChange ? fromActionBody(given, view) : {}),
    ...(isSetter || (role === "action" && guessCopies(operation, view)) ? sameNames(given, view) : {}),
    ...(role === "action" ? intoList(operation, view) : {}),
    ...(role === "update" && view.collection.others?.[operation.name] && given !== view.fields
      ? ownKinds(given, view)
      : {}),
    ...idInput(operation, role, view),
  };
}

function sameNames(given: RecordFields, { fields }: RecordView): Inputs {
  return guessEachField(given.top, ({ path }) => {
    const target = fields.spelled(path);
    return target && { value: [target.path], reason: "the record has a field of that name" };
  });
}

function intoList(operation: Operation, view: RecordView): Inputs {
  const list = (guessEditedList(operation, view, "adds") ?? guessEditedList(operation, view, "removes"))?.value;
  return guessEachField(view.givenBy(operation).top, ({ path }) =>
    list !== undefined && isSameNoun(path, list) ? { value: [list], reason: "it is named after that list" } : undefined,
  );
}

/** The `kind` in the body of `/deployments/{name}/scale` is not the deployment's. */
function ownKinds(given: RecordFields, { fields }: RecordView): Inputs {
  return guessEachField(given.top, ({ path }) =>
    /^(kind|apiVersion)$/.test(path) && fields.at("apiVersion")
      ? { value: [], reason: "it tells the type of the body" }
      : undefined,
  );
}

function fromQuery(operation: Operation, { fields }: RecordView): Inputs {
  const names = queryParameters(operation).map(({ name }) => [name, name] as const);
  return guessEach(names, (name) => {
    const exact = operation.body ? undefined : fields.at(name);
    const field = exact ?? (isSteering(name) ? undefined : fields.named(name));
    return field && (exact ?? isScalar(field))
      ? { value: [field.path], reason: "the query parameter has the name of that field" }
      : undefined;
  });
}

function fromBody(given: RecordFields, fields: RecordFields): Inputs {
  if (given === fields || fields.top.length === 0) return {};
  const twin = twinOf(given, fields);
  const strays = given.top.filter(({ path }) => !fields.meantBy(path));
  const inner = strays.flatMap((field) => given.below(field));
  return {
    ...guessEachField(inner, (field) => {
      const key = lastKeyOf(field.path);
      const target = fields.named(field.path) ?? (given.named(key) || isGeneric(key) ? undefined : fields.named(key));
      return target && { value: [target.path], reason: "the record has it at the top" };
    }),
    ...guessEachField(given.top, (field) => {
      const atTop = counterpartOf(field, fields);
      const below = twin.find(({ path }) => plainName(lastKeyOf(path)) === plainName(field.path));
      const targets = [atTop, below ?? (atTop ? undefined : onlyNested(field, fields))];
      const value = targets.flatMap((each) => each?.path ?? []);
      const isUnchanged = value.length === 0 || value.join() === field.path;
      return isUnchanged ? undefined : { value, reason: "the record has that name for it" };
    }),
  };
}

/** The fields of the nested object, if any, that is the request itself: `Config` in a container. */
function twinOf(given: RecordFields, fields: RecordFields): Field[] {
  const isTwin = (below: Field[]): boolean => {
    const shared = below.filter(({ path }) => given.named(lastKeyOf(path)));
    const onlyThere = shared.filter(({ path }) => !fields.named(lastKeyOf(path)));
    return onlyThere.length >= 2 && onlyThere.length * 2 >= given.top.length;
  };
  return fields.top.map((holder) => fields.below(holder)).find(isTwin) ?? [];
}

/** In another case style, or with or without `id` at its end. */
function counterpartOf({ path, types, flat }: Field, fields: RecordFields): Field | undefined {
  const [, noun, many] = /^(.+)id(s?)$/.exec(plainName(path)) ?? [];
  const holder = noun === undefined ? undefined : fields.top.find((each) => nounOf(each.path) === nounOf(noun));
  const fits = holder && !holder.types.includes("boolean") && holder.types.includes("array") === (many === "s");
  return (
    fields.spelled(path) ??
    (fits ? holder : undefined) ??
    (flat.format === "binary" || "contentMediaType" in flat ? fields.named("filename") : undefined) ??
    fields.top.find((each) => each.types.includes("array") && nounOf(each.path) === nounOf(path)) ??
    (types.includes("object") ? undefined : (fields.named(`${path}id`) ?? fields.named(`${path}sid`)))
  );
}

/** Such a name says nothing of whose it is. */
function isGeneric(name: string): boolean {
  return /^(id|type|url|kind|object)$/.test(plainName(name));
}

function onlyNested({ path }: Field, fields: RecordFields): Field | undefined {
  const found = fields.ownNested.filter((each) => plainName(lastKeyOf(each.path)) === plainName(path));
  return found.length === 1 && !isGeneric(path) ? found[0] : undefined;
}

/** The name in a request for a copy is not the original's, and `POST /orders/{id}/refunds` makes something else. */
function takesFields(operation: Operation, view: RecordView): boolean {
  const word = plainName(lastWordOf(operation));
  const answersWithOther =
    RecordFields.of(responseOf(operation), view.schemas).top.length > 2 && view.shownBy(operation).top.length === 0;
  const isNoun = /[^s]s$/.test(word) && view.shownBy(operation).top.length === 0;
  return (
    !answersWithOther &&
    !isNoun &&
    !/copy|clone|duplicate|fork|preview|validate|test|check|export|render|search/.test(word)
  );
}

/** A number is seldom the new value: `amount` in a refund is not the order's. */
function fromActionBody(given: RecordFields, view: RecordView): Inputs {
  return guessEachField(given.top, (field) => {
    const target = view.fields.spelled(field.path);
    const isText = target?.types.every((type) => type === "string" || type === "boolean");
    return target && isText && !target.flat.readOnly && target.path !== view.idField
      ? { value: [target.path], reason: "the record has a field of that name" }
      : undefined;
  });
}

/** Where the path has no id, the query or the body may: `POST /toys/delete` with `toy_id`. */
function idInput(operation: Operation, role: Role, view: RecordView): Inputs {
  const { collection, idField } = view;
  const isInPath = parameterNames(withoutSuffix(operation.path)).length > parameterNames(collection.path).length;
  if (isInPath || collection.singleton !== undefined || !/^(create|read|update|remove|action)$/.test(role)) return {};
  const inQuery = queryParameters(operation).map(({ name }) => name);
  const inBody = view
    .givenBy(operation)
    .top.filter(isScalar)
    .map(({ path }) => path);
  const tests: ((name: string) => boolean)[] = [
    (name) => plainName(name) === plainName(lastKeyOf(idField)),
    (name) => isOwnId(name, collection.segment) && !view.fields.named(name),
    (name) => role !== "create" && (plainName(name) === "id" || nounsFor(collection).includes(nounOf(name))),
    (name) => isProcedure(operation) && role !== "create" && isOwnKey(name, collection.segment),
  ];
  const name =
    (role === "create" ? inQuery.find((each) => isOwnId(each, collection.segment)) : undefined) ??
    tests.map((test) => [...inBody, ...inQuery].find(test)).find((each) => each !== undefined);
  return name === undefined || (name === idField && inBody.includes(name))
    ? {}
    : { [name]: { value: [idField], reason: "it names the record" } };
}

/** Where an answer has other names for the record's fields, as a listing of summaries may. */
export function guessOutputs(operation: Operation, view: RecordView): Record<FieldPath, Guess<FieldPath>> {
  const { fields } = view;
  const shown = view.shownBy(operation);
  if (shown === fields || fields.top.length === 0) return {};
  return guessEachField(shown.top, (field) => {
    const same = fields.at(field.path);
    // The summary's `State` is the whole record's `State.Status`.
    const inner =
      same && isScalar(field) ? fields.below(same).find(({ path }) => /\/(status|state)$/i.test(path)) : undefined;
    const source = same ? inner : fields.meantBy(field.path);
    return source && (inner !== undefined || !isGeneric(field.path) || source.keys.length === 1)
      ? { value: source.path, reason: "the record has that name for it" }
      : undefined;
  });
}
