import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import { dnTextOf, generalizedTime, type Located } from "../../directory/entry.js";
import { formatCsn } from "../codec/csn.js";
import type { Attribute, Value } from "../codec/value.js";
import { type AttributeType, includesType } from "./attribute-types.js";
import type { LdapModel } from "./ldap-model.js";

export const subschemaDn = "cn=Subschema";

/** The entries of a search share their parents. */
const dnOfParent = memoizeByObject(dnTextOf);

/** An entry as one client may see it. Filters and compares see no more than a search would send. */
export interface EntryView {
  readonly dn: string;
  readonly userAttributes: readonly Attribute[];
  /** Those that a replica stores. */
  readonly operationalAttributes: readonly Attribute[];
  /** Those that a server works out for itself, which a replica must not be sent. */
  readonly derivedAttributes: readonly Attribute[];
}

export interface Viewer {
  model: LdapModel;
  showsSecrets: boolean;
  /** The keys of the attributes that the request names. */
  named: ReadonlySet<string>;
}

/** Works out each part only when it is asked for: most entries that a filter sees are never sent. */
export class StoredEntryView implements EntryView {
  #userAttributes: Attribute[] | undefined;

  constructor(
    readonly located: Located,
    private readonly viewer: Viewer,
  ) {}

  get dn(): string {
    const { entry, parent } = this.located;
    return parent ? `${entry.rdn.text},${dnOfParent(parent)}` : entry.rdn.text;
  }

  get userAttributes(): Attribute[] {
    const { model, showsSecrets, named } = this.viewer;
    return (this.#userAttributes ??= model.attributesOf(this.located, showsSecrets, named));
  }

  get operationalAttributes(): Attribute[] {
    const { node, csn, modified } = this.located.entry;
    const { csnMark, adminDn } = this.viewer.model.store.directory;
    const classes = this.userAttributes.find(({ name }) => name === "objectClass")?.values ?? [];
    return singleValued({
      structuralObjectClass: this.viewer.model.classes.structuralAmong(classes.map(String)),
      entryUUID: node.uuid,
      entryCSN: formatCsn(csn, csnMark),
      creatorsName: adminDn,
      createTimestamp: generalizedTime(node.created),
      modifiersName: adminDn,
      modifyTimestamp: generalizedTime(modified),
    });
  }

  get derivedAttributes(): Attribute[] {
    const { log, csnMark } = this.viewer.model.store.directory;
    return singleValued({
      entryDN: this.dn,
      subschemaSubentry: subschemaDn,
      hasSubordinates: this.located.entry.node.children?.size ? "TRUE" : "FALSE",
      ...(!this.located.parent && { contextCSN: formatCsn(log.head, csnMark) }),
    });
  }
}

function singleValued(values: Record<string, string>): Attribute[] {
  return Object.entries(values).map(([name, value]) => ({ name, values: [value] }));
}

export function valuesIn(view: EntryView, wanted: AttributeType, model: LdapModel): Value[] {
  const attributes = wanted.isOperational
    ? [...view.operationalAttributes, ...view.derivedAttributes]
    : view.userAttributes;
  return attributes.flatMap(({ name, values }) => (includesType(wanted, model.types.get(name)) ? values : []));
}
