import { isObject, type JsonObject, pointerKeys, preview } from "../../../runtime/base/json.js";
import { maxBodyDepth } from "../../../runtime/base/json-limits.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { parameterNames, segmentsOf } from "../../../runtime/contract/path-template.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Entry } from "../../state/directory/entry.js";
import type { CollectionAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Pointer } from "./pointer.js";
import { invalidRequest } from "./request-options.js";
import { parseSelector, project, type Selector } from "./selector.js";
import { checkThingId, permits, regularFields, thingNotFound, type Viewer, withoutSpecialFields } from "./thing.js";

const maxListLength = 64 * 1024;

/** One request, with what every kind of handler needs of it. */
export class Call {
  readonly request: HttpRequest;
  readonly body: unknown;
  /** Undefined for a request about many Things. */
  readonly thingId: string | undefined;
  /** The part of the Thing that the path names. */
  readonly pointer: Pointer;
  readonly #parameters: JsonObject;

  constructor(
    operation: Operation,
    input: HandlerInput<AnyOperation>,
    readonly viewer: Viewer,
    readonly store: RecordStore,
    readonly things: CollectionAddress,
  ) {
    ({ request: this.request, body: this.body } = input);
    const [first, idTemplate, ...partTemplates] = segmentsOf(operation.path);
    const isSearch = first !== "things";
    const [idName] = parameterNames(idTemplate ?? "");
    this.thingId = idName === undefined ? undefined : checkThingId(input.path[idName]);
    this.pointer = isSearch ? [] : partTemplates.flatMap((template) => keysOf(template, operation, input.path));
    this.#parameters = isSearch && isObject(input.body) ? { ...input.query, ...input.body } : input.query;

    const [root] = this.pointer;
    if (root !== undefined && !regularFields[viewer.version].includes(root))
      throw new CodedError(404, "gateway:resource.notfound", `API ${viewer.version} has no ${root}`);
    if (this.pointer.includes("") || this.pointer.length > maxBodyDepth)
      throw new CodedError(
        400,
        "json.pointer.invalid",
        `The pointer must have 1 to ${maxBodyDepth} keys, none of them empty, but is ${preview(this.pointer.join("/"))}`,
      );
  }

  /** A parameter from the query, or from a search's form. */
  text(name: string): string | undefined {
    const value = this.#parameters[name];
    return value === undefined ? undefined : [value].flat().map(String).join();
  }

  /** Undefined for a list that is absent or empty. */
  list(name: string): string[] | undefined {
    const text = this.text(name) ?? "";
    if (text.length > maxListLength) throw invalidRequest(`${name} is over ${maxListLength} characters long`);
    const items = text.split(",").filter(Boolean);
    return items.length > 0 ? items : undefined;
  }

  selector(name: string): Selector | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : parseSelector(text);
  }

  /** Gives a whole Thing as `fields` wants it. */
  projection(): (thing: JsonObject) => JsonObject {
    const fields = this.selector("fields");
    return fields ? (thing) => project(thing, fields, []) : withoutSpecialFields;
  }

  /** Undefined for one that the caller may not read, too. */
  find(id: string): Entry | undefined {
    const entry = this.store.find(this.things.item(id))?.entry;
    return entry && permits(entry.attributes, this.viewer, "READ") ? entry : undefined;
  }

  get(id: string): Entry {
    const entry = this.find(id);
    if (entry) return entry;
    throw thingNotFound(id);
  }
}

function keysOf(template: string, { parameters }: Operation, values: JsonObject): string[] {
  const [name] = parameterNames(template);
  if (name === undefined) return [template];
  const value = String(values[name]);
  const isPointer = parameters.some((each) => each.name === name && each.style === "pointer");
  return isPointer ? pointerKeys(value.replace(/^\/?/, "/")) : [value];
}
