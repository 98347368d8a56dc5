import { isObject } from "../../runtime/base/json.js";
import type { Parameter } from "../../runtime/contract/contract.js";
import { styleOf } from "../../runtime/contract/parameter-style.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import { typesOf } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { strayParameters } from "../model/read-parameters.js";
import type { Both, Sender } from "./change.js";
import { both, match, type Scope } from "./scope.js";
import { type Exchange, placeOfParameter, type Version } from "./version.js";

/** A parameter of a request, or a header of a response. */
export interface PlacedParameter extends Parameter {
  /** Equal for two that are the same on the wire. */
  key: string;
  place: Cursor;
  /** How its value is written, without what makes no difference to its type. */
  spelling: string;
}

export function parametersOf(exchange: Exchange, version: Version): PlacedParameter[] {
  const inPath = parameterNames(exchange.pathKey ?? exchange.path);
  const strays = isObject(exchange.place.value) ? (strayParameters.get(exchange.place.value) ?? []) : [];
  return [...exchange.parameters, ...strays].map((parameter) => ({
    ...placed(parameter, placeOfParameter(parameter, exchange, version), version),
    ...(parameter.in === "path" && !strays.includes(parameter) && { key: `path ${inPath.indexOf(parameter.name)}` }),
  }));
}

export function placed(parameter: Parameter, place: Cursor, version: Version): PlacedParameter {
  const key = `${parameter.in} ${parameter.in === "header" ? parameter.name.toLowerCase() : parameter.name}`;
  return { ...parameter, key, place, spelling: spellingOf(parameter, version) };
}

export function spellingOf(parameter: Parameter, { schemas }: Version): string {
  const { style, explode } = styleOf(parameter);
  const types = typesOf(parameter.schema, schemas);
  const hasMembers = types.includes("object") || (types.includes("array") && style !== "simple");
  if (/^(json|deepObject)$/.test(style)) return style;
  if (!hasMembers) return /^(label|matrix)$/.test(style) ? style : "";
  // Each value of an exploded list has its own key, so no delimiter shows.
  return explode ? `${style.replace(/^\w+Delimited$/, "form")}, exploded` : style;
}

const isSent = (parameter: Parameter): boolean => parameter.in !== "path";

export function compareParameters(parameters: Both<PlacedParameter[]>, sender: Sender, outer: Scope): void {
  const { kept, removed, added } = match(parameters, ({ key }) => key);
  const scopeOf = (parameter: Parameter): Scope =>
    outer.within(`${parameter.in}${/^(path|query)$/.test(parameter.in) ? " parameter" : ""} ${parameter.name}`);
  // A path parameter comes and goes only where the path has no place for it.
  for (const each of removed.filter(isSent))
    scopeOf(each).removed(each.place, sender === "server" && each.required ? "breaking" : "possibly-breaking");
  for (const each of added.filter(isSent)) {
    if (sender === "client" && each.required) scopeOf(each).added(each.place, "breaking", "is new and required");
    else scopeOf(each).added(each.place);
  }
  for (const pair of kept) {
    const { old, new: now } = pair;
    const scope = scopeOf(now);
    compareRequired(
      both(pair, ({ required }) => required === true),
      sender,
      now.place,
      scope,
    );
    compareSpellings(
      both(pair, ({ spelling }) => spelling),
      now.place,
      scope,
    );
    if (old.allowEmptyValue && !now.allowEmptyValue)
      scope.reportShared("breaking", "allowEmptyValue", "may no longer be empty", now.place);
    const how = { isText: now.style !== "json", isOptional: !old.required };
    scope.compareSchemas(
      both(pair, ({ schema }) => schema),
      sender,
      now.place,
      how,
    );
  }
}

export function compareRequired(isRequired: Both<boolean>, sender: Sender, place: Cursor, scope: Scope): void {
  if (isRequired.old === isRequired.new) return;
  const verdict = isRequired.new === (sender === "client") ? "breaking" : "compatible";
  const [rule, text] = isRequired.new ? ["required", "is now required"] : ["optional", "is no longer required"];
  scope.reportShared(verdict, rule, text, place.get("required"));
}

export function compareSpellings({ old, new: now }: Both<string>, place: Cursor, scope: Scope): void {
  // One value is written alike in these styles. If a list has become one, its schema tells.
  const isPlain = (spelling: string): boolean =>
    /^(form|simple|\w+Delimited|$)/.test(spelling) && !/^(json|deepObject|label|matrix)/.test(spelling);
  if (old === now || ((old === "" || now === "") && isPlain(old) && isPlain(now))) return;
  const text = `changed style from ${old || "plain"} to ${now || "plain"}`;
  scope.reportShared("breaking", `style ${now || "plain"}`, text, place.get("style"));
}
