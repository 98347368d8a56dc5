import { schemaInside } from "../../../../common/contract/envelope.js";
import { keysOf, valueAt } from "../../../../common/contract/field-path.js";
import { RecordFields } from "../../../../common/contract/record-fields.js";
import { namesWithRole, type Role, withoutSuffix } from "../../../../common/contract/roles.js";
import { isNumeric } from "../../../../runtime/base/exact-json.js";
import { getOwn } from "../../../../runtime/base/json.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import type { Collection, FieldPath, Inclusion, Operation } from "../../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../../runtime/contract/media.js";
import { decodeOnce, fillTemplate, parameterNames, segmentsOf } from "../../../../runtime/contract/path-template.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import type { Attributes } from "../../../state/directory/entry.js";
import type { CollectionAddress, ItemAddress } from "../../../state/resources/address.js";
import { encodeSegment } from "../../../state/resources/id-codec.js";
import type { Resource } from "../../../state/resources/resource.js";
import type { ResourceTree } from "../../../state/resources/resource-tree.js";

/** A kind of record as requests see it. Its `Resource` is how the directory sees it. */
export class Kind {
  readonly collection: Collection;
  readonly schema: Schema;
  /** Where a record shows its id. */
  readonly idField: FieldPath;
  readonly sources: (Inclusion & { kind: Kind })[] = [];
  /** The kinds that show its records too. */
  readonly viewers: Kind[] = [];
  /** The kinds whose `owner` it is. */
  readonly owned: Kind[] = [];
  owner: Kind | undefined;
  #writable: Set<string> | undefined;

  constructor(
    readonly resource: Resource,
    private readonly operations: ReadonlyMap<string, Operation>,
  ) {
    this.collection = resource.collection;
    this.schema = this.collection.shape ?? this.collection.record;
    this.idField = this.collection.id.shownAt ?? this.collection.id.field;
  }

  get fields(): RecordFields {
    return RecordFields.of(this.schema, this.resource.schemas);
  }

  /** Whether a record can have other names than its id. */
  get hasAliases(): boolean {
    const { id, aliases } = this.collection;
    return (aliases ?? id.shownAt ?? id.fullName) !== undefined;
  }

  withRole(...roles: Role[]): Operation[] {
    return namesWithRole(this.collection, ...roles).flatMap((name) => this.operations.get(name) ?? []);
  }

  /** The schema of the record in an operation's request. */
  givenBy({ name, body }: Operation): Schema | undefined {
    const keys = getOwn(this.collection.envelopes, name)?.request ?? [];
    return schemaInside(preferredSchema(body?.content ?? {}), keys, this.resource.schemas);
  }

  /** The names of the fields that requests may write. */
  get writable(): ReadonlySet<string> {
    return (this.#writable ??= new Set(
      this.withRole("create", "replace", "update").flatMap((operation) => {
        const { top } = RecordFields.of(this.givenBy(operation), this.resource.schemas);
        const given = (top.length > 0 || !operation.body ? top : this.fields.top).filter(({ flat }) => !flat.readOnly);
        return [
          ...given.map(({ path }) => path),
          ...Object.values(operation.inputs ?? {})
            .flat()
            .flatMap(keysOf),
        ];
      }),
    ));
  }

  /** All that a URL may call a record, its shown id first. */
  namesOf(record: Attributes): string[] {
    const { id, aliases = [] } = this.collection;
    const values = [this.idField, id.field, ...aliases].map((path) => valueAt(record, path));
    const names = values.filter((value) => typeof value === "string" || isNumeric(value)).map(String);
    return [...new Set(id.fullName === undefined ? names : names.flatMap((name) => [lastSegmentOf(name), name]))];
  }

  fullNameOf({ path }: ItemAddress): string | undefined {
    const form = this.collection.id.fullName;
    if (form === undefined) return undefined;
    const own = segmentsOf(path).slice(-form.split("/").filter(Boolean).length);
    return (form.startsWith("/") ? "/" : "") + own.map(decodeOnce).join("/");
  }

  /** Where a GET finds a record, given the values of its collection's path parameters. */
  pathTo(values: string[], record: Attributes): string | undefined {
    for (const kind of [this, ...this.viewers]) {
      const count = parameterNames(kind.collection.path).length;
      const read = kind.withRole("read").find(({ method }) => method === "GET");
      const name = kind.namesOf(record)[0] ?? this.namesOf(record)[0];
      if (!read || name === undefined || count > values.length) continue;
      const own = parameterNames(withoutSuffix(read.path)).length - count;
      if (own !== (kind.collection.singleton === undefined ? 1 : 0)) continue;
      const segments = [
        ...values.slice(0, count).map(encodeSegment),
        ...(own ? [kind.resource.ids.segment(name)] : []),
      ];
      return fillTemplate(read.path, () => segments.shift() ?? "json").replace(/(?<=.)\/$/, "");
    }
    return undefined;
  }
}

export function lastSegmentOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** The values of the parameters in a collection's path. */
export function parametersOf({ resource, path }: CollectionAddress): string[] {
  const segments = segmentsOf(path);
  return segmentsOf(resource.collection.path).flatMap((each, index) =>
    each.includes("{") ? decodeOnce(segments[index] ?? "") : [],
  );
}

export class Kinds {
  readonly all: Kind[];
  readonly #byPath: Map<string, Kind>;

  constructor({ resources, contract }: ResourceTree) {
    const operations = new Map(contract.operations.map((operation) => [operation.name, operation]));
    this.all = resources.map((resource) => new Kind(resource, operations));
    this.#byPath = new Map(this.all.map((kind) => [kind.collection.path, kind]));
    for (const kind of this.all) {
      kind.owner = this.at(kind.collection.owner);
      kind.owner?.owned.push(kind);
      for (const inclusion of kind.collection.includes ?? []) {
        const source = this.at(inclusion.path);
        if (source) kind.sources.push({ ...inclusion, kind: source });
        source?.viewers.push(kind);
      }
    }
  }

  at(path: string | undefined): Kind | undefined {
    return this.#byPath.get(path ?? "");
  }

  of({ resource }: CollectionAddress | ItemAddress): Kind {
    return this.at(resource.collection.path) as Kind;
  }
}

export const kindsOf = memoizeByObject((tree: ResourceTree) => new Kinds(tree));
