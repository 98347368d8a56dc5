import { valueAt } from "../../../../common/contract/field-path.js";
import type { HttpRequest } from "../../../../runtime/http/http-message.js";
import { HttpError } from "../../../../runtime/wire/http-error.js";
import type { Node } from "../../../state/directory/entry.js";
import type { Finder } from "./finder.js";
import type { Kind } from "./kind.js";
import type { RecordCall } from "./record-call.js";
import type { Stored } from "./record-index.js";

/** Knows which of a contract's own accounts a request acts as. It enforces nothing: `--auth` does that. */
export class Callers {
  readonly #accounts: Kind | undefined;
  #latest: Node | undefined;

  constructor(private readonly finder: Finder) {
    this.#accounts = finder.kinds.all.find(({ collection }) => collection.token !== undefined);
  }

  /** The account whose token the request has, or else the last to sign up or log in. */
  of({ headers }: HttpRequest): Stored | undefined {
    if (!this.#accounts) return undefined;
    const { token = "" } = this.#accounts.collection;
    const all = this.finder.index.all(this.#accounts);
    const given = Object.values(headers).map((value) => String(value).split(" ").at(-1));
    return (
      all.find(({ located }) => given.includes(String(valueAt(located.entry.attributes, token)))) ??
      all.find(({ located }) => located.entry.node === this.#latest) ??
      all.at(-1)
    );
  }

  signedUp(kind: Kind, node: Node): void {
    if (kind === this.#accounts) this.#latest = node;
  }

  /** Undefined while there are no accounts. One with no password, as from fixtures, takes any. */
  logIn({ kind, fields }: RecordCall): Stored | undefined {
    const all = this.finder.index.all(kind);
    if (all.length === 0) return undefined;
    const given = Object.entries(fields).filter(([, value]) => typeof value === "string");
    const isPassword = (name: string): boolean => /password$/i.test(name);
    const found = all.find(
      ({
        located: {
          entry: { attributes },
        },
      }) =>
        given.some(
          ([name, value]) =>
            !isPassword(name) && (attributes[name] === value || kind.namesOf(attributes).includes(value as string)),
        ) && given.every(([name, value]) => !isPassword(name) || (attributes[name] ?? value) === value),
    );
    if (!found) throw new HttpError(401, "No account has these credentials");
    this.#latest = found.located.entry.node;
    return found;
  }
}
