import type { BerWriter } from "../../../common/ber/ber-writer.js";
import { tags } from "../../../common/ber/tags.js";

/** What follows the message id in an LDAP message (RFC 4511). */
export interface LdapRequest {
  /** For the trace. It never holds a password. */
  summary: string;
  /** The entries that it changes. */
  touches?: string[];
  write(ber: BerWriter): void;
}

const scopes = ["base", "one", "sub"] as const;

export interface Search {
  base: string;
  scope: (typeof scopes)[number];
  /** An equality filter. Every entry matches by default. */
  filter?: [attribute: string, value: string];
  attributes: string[];
  /** Whether aliases are always dereferenced. */
  deref?: boolean;
  sync?: { mode: number; cookie?: Buffer };
}

export const syncModes = { refreshOnly: 1, refreshAndPersist: 3 };
export const syncOid = (last: number): string => `1.3.6.1.4.1.4203.1.9.1.${last}`;

function request(summary: string, tag: number, content: (ber: BerWriter) => void, touches?: string[]): LdapRequest {
  return { summary, touches, write: (ber) => ber.nested(tag, () => content(ber)) };
}

function writeAttribute(ber: BerWriter, name: string, value: string): void {
  ber.sequence(() => {
    ber.bytes(name);
    ber.nested(tags.set, () => ber.bytes(value));
  });
}

export const bindRequest = ({ bindDn, password }: { bindDn: string; password: string }): LdapRequest =>
  request(`bind ${bindDn}`, 0x60, (ber) => {
    ber.integer(3);
    ber.bytes(bindDn);
    ber.bytes(password, 0x80);
  });

export const addRequest = (dn: string, attributes: Record<string, string>): LdapRequest =>
  request(
    `add ${dn}`,
    0x68,
    (ber) => {
      ber.bytes(dn);
      ber.sequence(() => Object.entries(attributes).forEach(([name, value]) => writeAttribute(ber, name, value)));
    },
    [dn],
  );

export const replaceRequest = (dn: string, name: string, value: string): LdapRequest =>
  request(
    `modify ${dn} ${name}=${value}`,
    0x66,
    (ber) => {
      ber.bytes(dn);
      ber.sequence(() =>
        ber.sequence(() => {
          ber.enumerated(2);
          writeAttribute(ber, name, value);
        }),
      );
    },
    [dn],
  );

export const deleteRequest = (dn: string): LdapRequest => request(`delete ${dn}`, 0x4a, (ber) => ber.raw(dn), [dn]);

export const modifyDnRequest = (dn: string, rdn: string, superior: string): LdapRequest =>
  request(
    `modifyDN ${dn} to ${rdn},${superior}`,
    0x6c,
    (ber) => {
      ber.bytes(dn);
      ber.bytes(rdn);
      ber.boolean(true);
      ber.bytes(superior, 0x80);
    },
    [dn, `${rdn},${superior}`],
  );

export const cancelRequest = (id: number): LdapRequest =>
  request(`cancel ${id}`, 0x77, (ber) => {
    ber.bytes("1.3.6.1.1.8", 0x80);
    ber.nested(0x81, () => ber.sequence(() => ber.integer(id)));
  });

export function searchRequest({ base, scope, filter, attributes, deref, sync }: Search): LdapRequest {
  const control = sync ? ` sync mode ${sync.mode}, cookie ${sync.cookie?.toString() ?? "none"}` : "";
  return {
    summary: `search ${base} ${scope} (${filter?.join("=") ?? "objectClass=*"})${control}`,
    write(ber) {
      ber.nested(0x63, () => {
        ber.bytes(base);
        ber.enumerated(scopes.indexOf(scope));
        ber.enumerated(deref ? 3 : 0);
        for (const limit of [0, 0]) ber.integer(limit);
        ber.boolean(false);
        if (filter) ber.nested(0xa3, () => filter.forEach((part) => ber.bytes(part)));
        else ber.bytes("objectClass", 0x87);
        ber.sequence(() => attributes.forEach((name) => ber.bytes(name)));
      });
      if (sync) ber.nested(0xa0, () => writeSyncControl(ber, sync));
    },
  };
}

function writeSyncControl(ber: BerWriter, { mode, cookie }: NonNullable<Search["sync"]>): void {
  ber.sequence(() => {
    ber.bytes(syncOid(1));
    ber.boolean(true);
    ber.nested(tags.octetString, () =>
      ber.sequence(() => {
        ber.enumerated(mode);
        if (cookie) ber.bytes(cookie);
      }),
    );
  });
}
