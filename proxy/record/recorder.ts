import type { IncomingMessage } from "node:http";
import { schemaInside } from "../../common/contract/envelope.js";
import { valueAt, withoutValueAt, withValueAt } from "../../common/contract/field-path.js";
import { type Role, rolesIn, withoutSuffix } from "../../common/contract/roles.js";
import { InputError } from "../../common/input/input-error.js";
import { mergePatch } from "../../common/patch/merge-patch.js";
import { type Kind, kindsOf, lastSegmentOf } from "../../mock/dialects/rest/records/kind.js";
import { idIn } from "../../mock/state/fixtures/load-listings.js";
import { type CollectionAddress, collectionAddress, itemAddress } from "../../mock/state/resources/address.js";
import { ResourceTree } from "../../mock/state/resources/resource-tree.js";
import { isNumeric } from "../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, type JsonObject, unwrap } from "../../runtime/base/json.js";
import type { Contract, Envelope, Operation } from "../../runtime/contract/contract.js";
import { decodeOnce, parameterNames } from "../../runtime/contract/path-template.js";
import { allFieldsOf, flattenAs, type Schema } from "../../runtime/contract/schema.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import { withoutQuery } from "../../runtime/http/http-message.js";
import { isSecretName, secretsIn } from "../checks/credentials.js";
import { SeenRecords } from "./seen-records.js";
import { SecretFilter } from "./without-secrets.js";

/** An exchange with a collection, or with one of its items. */
interface Sighting {
  call: RoutedCall;
  kind: Kind;
  role: Role;
  collection: CollectionAddress;
  /** What the URL calls the record. */
  name: string | undefined;
  envelope: Envelope;
  /** Of one record in the answer. */
  shownSchema: Schema | undefined;
}

const listRoles: Role[] = ["list", "search", "createMany"];
const writeRoles: Role[] = ["create", "replace", "update"];

/** Follows the records in the traffic, by what the Contract says of each operation. */
export class Recorder {
  readonly tree: ResourceTree;
  readonly seen: SeenRecords;
  readonly #roles: ReturnType<typeof rolesIn>;
  readonly #secrets: SecretFilter;
  #listed = 0;

  constructor(private readonly contract: Contract) {
    const collections = contract.collections.filter(({ isStateless }) => !isStateless);
    if (!collections.some(({ envelopes }) => Object.keys(envelopes).length > 0))
      throw new InputError(
        "--record would find nothing: no body of this contract is known to hold a record. See livespec explain.",
      );
    this.tree = new ResourceTree(contract);
    this.seen = new SeenRecords(kindsOf(this.tree));
    this.#roles = rolesIn(collections);
    this.#secrets = new SecretFilter(contract.schemas);
  }

  /** `body` is the answer's, and `schema` is what the contract says of it. */
  observe(call: RoutedCall, answer: IncomingMessage, body: unknown, schema: Schema | undefined): void {
    this.#secrets.remember(secretsIn(call.request, this.contract));
    const sighting = this.#sightingOf(call, schema);
    if (!sighting) return;
    const { role, collection, name, envelope } = sighting;
    const { statusCode: status = 0, headers } = answer;
    const isSuccess = status >= 200 && status < 300;
    const isMissing = (status === 404 || status === 410) && (role === "read" || role === "remove");
    const shown = envelope.response && unwrap(body, envelope.response);
    if (isMissing || (isSuccess && role === "remove")) {
      if (name !== undefined) this.seen.remove(collection, name);
    } else if (isSuccess && listRoles.includes(role)) {
      for (const record of Array.isArray(shown) ? shown.filter(isObject) : []) this.#keepListed(sighting, record);
    } else if (isSuccess && (role === "read" || role === "action" || writeRoles.includes(role))) {
      const location = role === "create" && headers.location ? withoutQuery(headers.location) : undefined;
      const named = name ?? (location && decodeOnce(lastSegmentOf(location)));
      this.#keepOne({ ...sighting, name: named }, isObject(shown) ? shown : undefined);
    }
  }

  #sightingOf(call: RoutedCall, schema: Schema | undefined): Sighting | undefined {
    const { operation, pathValues, input } = call;
    const { role, collection: declared } = this.#roles.get(operation.name) ?? {};
    const kind = kindsOf(this.tree).at(declared?.path);
    if (!role || !kind) return undefined;
    const { resource, collection } = kind;
    const names = parameterNames(operation.path);
    const values = parameterNames(withoutSuffix(operation.path)).map((each) => {
      const checked = input && getOwn(input.path, each);
      return isId(checked) ? String(checked) : decodeOnce(pathValues[names.indexOf(each)] ?? "");
    });
    const hasItem = collection.singleton !== undefined || values.length > parameterNames(collection.path).length;
    const envelope = getOwn(collection.envelopes, operation.name) ?? {};
    const { schemas } = this.contract;
    const inside = schemaInside(schema, envelope.response ?? [], schemas);
    return {
      ...{ call, kind, role, envelope, collection: collectionAddress(resource, values) },
      name: hasItem ? itemAddress(resource, values).id : undefined,
      shownSchema: listRoles.includes(role) ? flattenAs("array", inside, schemas).items : inside,
    };
  }

  /** A listing may show only some fields, so it takes none away. */
  #keepListed(sighting: Sighting, shown: JsonObject): void {
    const { call, kind, role, collection } = sighting;
    const fields = underOwnNames(shown, call.operation);
    const id = idOf(fields, kind);
    if (id === undefined) return;
    const { filters = {}, sort = {} } = call.operation;
    const reordering = [...Object.keys(filters), ...(sort.by ?? []), ...(sort.order ?? [])];
    const isPlain = role === "list" && !reordering.some((name) => call.query.has(name));
    // The mock lists in the order of the file, or in reverse where the newest come first.
    const rank = isPlain ? ++this.#listed * (sort.default === "-" ? -1 : 1) : undefined;
    this.#put(sighting, id, { ...this.seen.at(collection.item(id))?.fields, ...fields }, rank);
  }

  #keepOne(sighting: Sighting, shown: JsonObject | undefined): void {
    const { call, kind, role, collection, name, shownSchema } = sighting;
    const own = shown && underOwnNames(shown, call.operation);
    const shownId = own && idOf(own, kind);
    const earlier = this.seen.find(collection, name ?? shownId ?? "") ?? this.seen.at(collection.item(shownId ?? ""));
    let fields = this.#afterRequest(sighting, earlier?.fields);
    if (own) {
      // What the answer could have shown and did not is gone, unless a query chose the fields.
      const declared = allFieldsOf(shownSchema, this.contract.schemas);
      const isSelection = role === "read" && call.query.size > 0;
      fields = {
        ...filterKeys(fields ?? {}, (key) => isSelection || (declared.size > 0 && !declared.has(key))),
        ...own,
      };
    }
    const id = shownId ?? earlier?.item.id ?? name ?? (fields && idOf(fields, kind));
    if (!fields || id === undefined) return;
    if (earlier && earlier.item.id !== collection.item(id).id) this.seen.remove(collection, earlier.item.id);
    this.#put(sighting, id, fields);
  }

  /** The record as a request leaves it, as far as that can be told without the answer. */
  #afterRequest({ call, kind, role, envelope }: Sighting, earlier: JsonObject | undefined): JsonObject | undefined {
    const { operation, body } = call;
    if (role === "action") {
      const sets = Object.entries(getOwn(kind.collection.others ?? {}, operation.name)?.sets ?? {});
      return earlier && sets.reduce((record, [path, value]) => withValueAt(record, path, value), earlier);
    }
    const content = writeRoles.includes(role) && envelope.request ? unwrap(body, envelope.request) : undefined;
    if (!isObject(content) || Buffer.isBuffer(content)) return earlier;
    const { top } = kind.fields;
    const given = filterKeys(content, (key) => top.length === 0 || top.some(({ keys }) => keys[0] === key));
    if (role === "update" || operation.merges) return earlier && mergePatch(earlier, given);
    return { ...filterKeys(earlier ?? {}, (key) => kind.resource.readOnlyFields.includes(key)), ...given };
  }

  #put({ call, kind, collection, shownSchema }: Sighting, id: string, fields: JsonObject, rank?: number): void {
    const item = collection.item(id);
    // Such a record cannot be named without giving a credential away.
    if (isSecretName(kind.idField) || this.#secrets.holdsSecret(decodeOnce(item.path))) return;
    const writes = [call.operation, ...kind.withRole(...writeRoles)];
    const schemas = [kind.schema, shownSchema, ...writes.map((each) => kind.givenBy(each))];
    const { token } = kind.collection;
    const cleaned = this.#secrets.clean(
      token === undefined ? fields : withoutValueAt(fields, token),
      schemas.filter((each) => each !== undefined),
    );
    this.seen.put(item, cleaned, rank);
  }
}

function isId(value: unknown): value is string | number | bigint {
  return (typeof value === "string" && value !== "") || isNumeric(value);
}

function idOf(record: JsonObject, { resource, collection }: Kind): string | undefined {
  const id = idIn(record, resource);
  if (!isId(id)) return undefined;
  return collection.id.fullName === undefined ? String(id) : lastSegmentOf(String(id));
}

/** An answer may show a field of the record under another name. */
function underOwnNames(shown: JsonObject, { outputs = {} }: Operation): JsonObject {
  return Object.entries(outputs).reduce((record, [path, source]) => {
    const value = valueAt(shown, path);
    return value === undefined || valueAt(record, source) !== undefined ? record : withValueAt(record, source, value);
  }, shown);
}
