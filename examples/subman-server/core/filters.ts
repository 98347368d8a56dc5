import { type Address, addressOf, decode } from "./address.js";
import type { Entry } from "./store.js";
import { urlsIn } from "./validation.js";

export type Selection = (entry: Entry) => boolean;

/** Decides which records a listing or a stream is about. */
export class Filters {
  /** It reads the raw query, because R10 goes by how a value is spelled. */
  selectionFor(address: Address, url: string): Selection {
    if (address.id !== undefined) return (entry) => entry.address.path === address.path;
    const tests = [...url.matchAll(/[?&]filter_(\w+)=([^&]*)/g)].map(([, name = "", raw = ""]) =>
      this.testFor(address, name, raw),
    );
    // How several filters combine is open. Here any one of them will do.
    return (entry) => this.isIn(address, entry) && (tests.length === 0 || tests.some((test) => test(entry)));
  }

  isIn({ listing }: Address, entry: Entry): boolean {
    return entry.address.listing === listing;
  }

  testFor({ collection }: Address, name: string, raw: string): Selection {
    if (!(name in collection.references))
      return ({ fields }) => this.matches(fields[name], decode(raw.replaceAll("+", " ")));
    const wanted = addressOf(this.decodeUri(raw))?.path;
    return ({ fields }) => wanted !== undefined && urlsIn(fields[name]).some((url) => addressOf(url)?.path === wanted);
  }

  matches(value: unknown, wanted: string): boolean {
    return value === wanted;
  }

  decodeUri(raw: string): string {
    const [firstSlash] = /\/|%2F|%252F/i.exec(raw) ?? ["/"];
    return firstSlash === "/" ? decode(raw) : decode(decode(raw));
  }
}
