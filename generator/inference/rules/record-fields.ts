import { lastKeyOf } from "../../../common/contract/field-path.js";
import {
  choicesOf,
  type Field,
  isNumeric,
  isScalar,
  ownHolders,
  type RecordFields,
} from "../../../common/contract/record-fields.js";
import { withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf, plainName } from "../../../common/contract/words.js";
import type { Collection, FieldPath, Generated } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Guess } from "../../model/findings.js";
import { nameOfSchema } from "../conventions/likeness.js";
import { segmentOf } from "../conventions/routes.js";
import { guessEach, guessEachField, type RecordView } from "./record-view.js";
import { stateFieldsOf, statesOf } from "./states.js";

const time = "(at|on|time|date|datetime|timestamp|ts|utc|atms|atmillis)?";
const creation = new RegExp(`^(date|time|when)?(created|create|creation|inserted)${time}$`);
const change = new RegExp(`^(date|time|when)?(last)?(updated|update|modified|modification|changed|edited)${time}$`);
const endings =
  "closed|deleted|removed|cancell?ed|archived|merged|completed|finished|ended|failed|resolved|revoked|suspended|disabled|rejected|refunded|dismissed|locked|paused|stopped|terminated|expired|voided";
const aftermath = new RegExp(
  `^((date|time)(${endings})|(${endings})(at|on|by|time|date|timestamp|reason)|(deletion|cancellation|completion)(time|date|timestamp|reason)|(last)?(error|failure)(code|message|reason|details?)?)$`,
);

/** The record's own fields, and those in its `metadata` and the like. */
function ownFieldsOf({ fields }: RecordView): Field[] {
  return [...fields.top, ...fields.nested.filter(({ keys }) => ownHolders.test(plainName(keys[0] ?? "")))];
}

export function guessGenerated(
  view: RecordView,
  hasAccounts: boolean,
  childNames: string[] = [],
): Record<FieldPath, Guess<Generated>> {
  const { collection, fields } = view;
  const links = fields.top.filter(({ path }) => plainName(path) === "links").flatMap((each) => fields.below(each));
  const selves = links.filter(({ keys }) => keys[1] === "self").flatMap((each) => [each, ...fields.below(each)]);
  const hasUrl =
    view.withRole("read").length > 0 || collection.isAdded === true || collection.itemPath.endsWith("{_id}");
  return guessEachField([...ownFieldsOf(view), ...selves], (field, name): Guess<Generated> | undefined => {
    const { path, flat, types } = field;
    const isDateTime = flat.format === "date-time" && field.keys.length === 1;
    const isOwnText =
      flat.format === undefined && field.keys.length === 1 && !fields.required.includes(path) && view.isWritable(field);
    const holdsTime = ((types.includes("string") && !isOwnText) || isNumeric(field)) && !flat.enum;
    if ((isDateTime && /updat|modif/i.test(name)) || (holdsTime && change.test(name) && name !== "update"))
      return { value: "updateTime", reason: "it is a time named after a change" };
    if ((isDateTime && /creat/i.test(name)) || (holdsTime && creation.test(name) && name !== "create"))
      return { value: "creationTime", reason: "it is a time named after creation" };
    if (path === collection.token) return { value: "random", reason: "each account needs a token of its own" };
    if (path === view.idField || flat.default !== undefined) return undefined;
    const isServers = !view.isWritable(field);
    const isSelf = /^(self|self(link|url|uri))$/.test(name) || (field.keys[1] === "self" && name === "href");
    if (types.includes("string") && (isSelf || (hasUrl && isServers && /^(url|uri|href|resourceuri)$/.test(name))))
      return { value: "url", reason: "it is named like the record's own URL" };
    if (types.includes("string") && hasUrl && isServers && childNames.some((child) => path === `${child}_url`))
      return { value: "childUrl", reason: "it is named after a collection below the record" };
    if (isServers && !types.includes("boolean") && !types.includes("array") && aftermath.test(name))
      return { value: "later", reason: "it tells of something that has not happened to a new record" };
    if (
      hasAccounts &&
      isServers &&
      /^(author|owner|creator|createdby|user)$/.test(name) &&
      fields.below(field).length > 0
    )
      return { value: "caller", reason: "no request sets it, and the contract has accounts" };
    const isOtherId =
      (path === "id" && fields.required.includes(path)) ||
      (/^(uid|uuid|guid)$/.test(name) && (isServers || field.keys.length > 1)) ||
      (isServers && (path === "id" || collection.aliases?.includes(path) === true));
    return isOtherId && isScalar(field)
      ? { value: "random", reason: "it is an id too, so each record needs its own" }
      : undefined;
  });
}

export function guessSlugSource({ collection, fields, idField }: RecordView): Guess<string[]> | undefined {
  const isPrefix = ({ path }: Field): boolean => /^(generatename|nameprefix)$/.test(plainName(lastKeyOf(path)));
  const prefix = lastKeyOf(idField) === "name" ? fields.all.find(isPrefix) : undefined;
  if (prefix) return { value: [prefix.path], reason: "it is the start of a name that the server completes" };
  if (!/slug/i.test(collection.id.field)) return undefined;
  const usual = ["title", "name"];
  const declared = usual.filter((name) => fields.at(name));
  return { value: declared.length > 0 ? declared : usual, reason: "the id is a slug" };
}

/** The field that repeats a parameter of a collection's path: `pet_id` or `pet`, for `/pets/{id}/notes`. */
export function parentFieldOf(
  path: string,
  index: number,
  fields: RecordFields,
  otherNames: string[] = [],
): Field | undefined {
  const parameter = parameterNames(path)[index] ?? "";
  const noun = nounOf(segmentOf(path.slice(0, path.indexOf(`{${parameter}}`))));
  const isDouble = path.includes(`}/{${parameter}}`) || path.includes(`{${parameter}}/{`);
  const spellings = [parameter, ...otherNames]
    .map(plainName)
    .filter((name) => !/^(id|uuid|sid|name|key|slug)$/.test(name));
  const inHolders = fields.nested.filter(({ keys }) => ownHolders.test(plainName(keys[0] ?? "")));
  const scalars = [...fields.top, ...inHolders].filter(
    (each) => !each.types.includes("boolean") && !each.types.includes("array"),
  );
  const nameOf = ({ path: own }: Field): string => plainName(lastKeyOf(own));
  return (
    scalars.find((each) => spellings.includes(nameOf(each))) ??
    (isDouble ? undefined : scalars.find((each) => nounOf(nameOf(each).replace(/(?<=.)id$/, "")) === noun))
  );
}

/** The collection's operations may each call a parameter something else. */
export function guessParentFields(view: RecordView): Record<string, Guess<FieldPath>> {
  const { collection, fields } = view;
  const ownIds = [view.idField, collection.id.field, ...collection.id.parts];
  const paths = view
    .withRole("list", "create", "read", "replace", "update", "remove")
    .map(({ path }) => withoutSuffix(path));
  const parameters = parameterNames(collection.path).map((name, index) => [name, index] as const);
  return guessEach(parameters, (_name, index) => {
    const otherNames = paths.map((path) => parameterNames(path)[index] ?? "");
    const field = parentFieldOf(collection.path, index, fields, otherNames);
    return field && !ownIds.includes(field.path)
      ? { value: field.path, reason: "it has the name of that path parameter, or of its collection" }
      : undefined;
  });
}

/** `byNoun` has the collections that a field can name a record of. */
export function guessLinks(
  { fields, collection, idField }: RecordView,
  byNoun: Map<string, Collection[]>,
): Record<FieldPath, Guess<string>> {
  const taken = [idField, collection.id.field, ...Object.keys(collection.foreignKeys)];
  const isInReach = ({ path }: Collection): boolean =>
    collection.path.startsWith(path.slice(0, path.lastIndexOf("}") + 1));
  return guessEachField(fields.top, ({ path, schema, flat, types }, name) => {
    if (taken.includes(path) || types.includes("boolean") || flat.enum) return undefined;
    const item = flat.items ?? schema;
    const isPerson = /^(author|owner|assignee|creator|createdby)(id)?$/.test(name);
    const nouns = [nounOf(name.replace(/(?<=.)ids?$/, "")), nounOf(nameOfSchema(item) ?? ""), isPerson ? "user" : ""];
    const target = nouns
      .filter(Boolean)
      .flatMap((noun) => byNoun.get(noun) ?? [])
      .find((each) => each !== collection && isInReach(each));
    // A count, such as `comments: 3`, is no id.
    const isCount = isNumeric({ types }) && !name.endsWith("id") && name.endsWith("s");
    return target && !isCount ? { value: target.path, reason: "it is named after that collection" } : undefined;
  });
}

const lateStates = /(ed|ing|paid|void|sent|done|complete|dead|error|off|inactive|unknown|unspecified)$/;
const firstStates = ["created", "new", "draft", "open", "opened", "pending", "queued", "active", "placed", "available"];

/** What a new record has in the fields that no request gives. `childNouns` name the collections below it. */
export function guessInitial(view: RecordView, childNouns: string[]): Record<FieldPath, Guess<unknown>> {
  const { fields, schemas } = view;
  const states = stateFieldsOf(fields);
  const beside = fields.ownNested.filter(({ keys }) =>
    states.some((state) => state.keys.length > 1 && state.keys[0] === keys[0]),
  );
  return guessEachField([...fields.top, ...beside], (field, name): Guess<unknown> | undefined => {
    const { path, flat, types, schema } = field;
    const isRequired = fields.required.includes(path);
    const isWritable = view.isWritable(field);
    const [, told, toldFirst] =
      /defaults? (?:to|is) [`"']([\w-]+)[`"']|[`"']([\w-]+)[`"'][^`"']{0,80}\bis the default/i.exec(
        String(flat.description),
      ) ?? [];
    if (states.includes(field) && flat.default === undefined && (told ?? toldFirst) !== undefined)
      return { value: told ?? toldFirst, reason: "its description names that as the default" };
    if (flat.default === undefined && !isWritable && flat.enum?.length === 1 && /^(type|object|kind)$/.test(path))
      return { value: flat.enum[0], reason: "it tells the type of the record" };
    if (flat.default !== undefined || "const" in flat || (isWritable && !isRequired)) return undefined;
    if (states.includes(field)) {
      const offered = statesOf(field, schemas);
      if (offered.length === 1 && !isRequired && flat.enum) return undefined;
      const named = firstStates.map((word) =>
        offered.find((each) => plainName(each).replace(/^.*(status|state)/, "") === word),
      );
      const value = named.find(Boolean) ?? offered.find((each) => each !== "" && !lateStates.test(plainName(each)));
      return value === undefined ? undefined : { value, reason: "it is a usual first state" };
    }
    const isChildren = childNouns.includes(nounOf(name.replace(/(?<=.)(ids|count|list)$/, "")));
    const isShown = isRequired || flat.readOnly === true || field.keys.length > 1;
    if (
      types.includes("array") &&
      !Number(flat.minItems) &&
      (isChildren
        ? !isWritable || isRequired
        : isWritable || (flat.readOnly === true && !/^(results|choices|outputs?|data)$/.test(name)))
    )
      return { value: [], reason: "nothing has been put in it yet" };
    if (!isShown || choicesOf(schema, schemas).length > 0) return undefined;
    if (/^(is)?(active|enabled)$/.test(name) && types.join() === "boolean" && field.keys.length === 1)
      return { value: true, reason: "nothing has switched it off yet" };
    if (/^(version|revision)$/.test(name) && types.join() === "integer" && !isWritable)
      return { value: 1, reason: "it is the record's first version" };
    if (
      types.join() === "boolean" &&
      /ed$|^(following|running|restarting|dead)$/.test(name) &&
      !/enabled|verified/.test(name)
    )
      return { value: false, reason: "it has not happened yet" };
    return isNumeric(field) &&
      !Number(flat.minimum) &&
      (isChildren || /count$|^num(berof)?\w+s$/.test(name)) &&
      !/account$/.test(name)
      ? { value: 0, reason: "there is nothing to count yet" }
      : undefined;
  });
}
