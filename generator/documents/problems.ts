import { InputError, type Position, throwAll } from "../../common/input/input-error.js";
import { formatCount } from "../../common/input/input-limits.js";
import { type Cursor, Flaw } from "./cursor.js";

export interface Warning {
  message: string;
  position: Position;
}

/** Reading cannot go on past a limit, which is there to stop the work. */
export class LimitError extends InputError {}

export function failAtLimit(cursor: Cursor, cause: string): never {
  throw new LimitError(cause, cursor.position());
}

interface Group {
  position: () => Position;
  places: Set<unknown>;
}

/** A kind with more wordings than this gets one line. */
const maxWordings = 3;

/** All that is wrong with a contract, so that one run tells of it all. */
export class Problems {
  /** How many flaws have been read past. */
  flaws = 0;
  /** By kind, and then by message. */
  readonly #warnings = new Map<string, Map<string, Group>>();
  readonly #errors: InputError[] = [];

  /** Messages are of one kind when they differ only in names, paths and numbers, unless `kind` says which they are. */
  warn(cursor: Cursor, message: string, kind?: string): void {
    this.warnAt(cursor.placeKey, () => cursor.position(), message, kind);
  }

  warnAt(place: unknown, position: () => Position, message: string, kind: string = kindOf(message)): void {
    const groups = this.#warnings.get(kind) ?? new Map<string, Group>();
    const group = groups.get(message) ?? { position, places: new Set() };
    group.places.add(place);
    this.#warnings.set(kind, groups.set(message, group));
  }

  get warnings(): Warning[] {
    return [...this.#warnings.values()].flatMap((groups) => {
      const lines = [...groups].map(([message, { position, places }]) => ({ message, position, count: places.size }));
      const total = lines.reduce((sum, { count }) => sum + count, 0);
      const shown = lines.length > maxWordings ? lines.slice(0, 1).map((line) => ({ ...line, count: total })) : lines;
      return shown.map(({ message, position, count }) => ({
        message: count > 1 ? `${message} This is the first of ${formatCount(count)} like it.` : message,
        position: position(),
      }));
    });
  }

  /** What `read` gives. A flaw that it meets becomes a warning, which ends with the outcome, and gives undefined. */
  lenient<T>(read: () => T, outcome: string): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      this.forgive(error, outcome);
      return undefined;
    }
  }

  forgive(flaw: Flaw, outcome: string): void {
    const { cursor, problem } = flaw;
    this.flaws++;
    this.warnAt(cursor.placeKey, () => flaw.position ?? cursor.position(), `${problem} ${outcome}`);
  }

  /** What `read` gives. An error is kept for the end of the run, and gives undefined. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      this.refuse(error);
      return undefined;
    }
  }

  refuse(error: InputError): void {
    this.#errors.push(error);
  }

  throwIfRefused(): void {
    throwAll(this.#errors.splice(0));
  }
}

function kindOf(message: string): string {
  const words = message
    .replace(/ Did you mean "[^"]*"\?/, "")
    .replace(/"[^"]*"/g, "0")
    .split(" ");
  return words.filter((word) => !/[/{[\d]/.test(word)).join(" ");
}
