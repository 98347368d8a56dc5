import type { Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";

/** Worst first. */
export const verdicts = ["breaking", "possibly-breaking", "compatible"] as const;
export type Verdict = (typeof verdicts)[number];

/** One difference in meaning between two versions of a contract. */
export interface Change {
  /** Also true for one that is possibly breaking, or accepted. */
  breaking: boolean;
  verdict: Verdict;
  /** `file:line:column`. A file that was read from git has its ref in front. */
  where: string;
  message: string;
  /** A whole body, payload or parameter that one version accepts and the other refuses. */
  witness?: unknown;
  /** Which body, payload or parameter the witness is. */
  witnessOf?: string;
  witnessAcceptedBy?: Age;
  /** The operations, webhooks and channels that it touches. */
  operations: string[];
  /** Its line in a file of accepted breaks. */
  key: string;
  accepted: boolean;
  /** The version whose file this is. What was removed is only in the old one. */
  version: Age;
  /** Absolute, or a URL. */
  file: string;
  line: number;
  column: number;
}

export type Age = "old" | "new";
export type Both<T> = Record<Age, T>;

/** The server is the application that the contract describes. Clients stay on the old version. */
export type Sender = "client" | "server";

/** A change, before those that are one and the same have been merged. */
export interface Difference extends Pick<Change, "verdict" | "witness" | "witnessOf" | "witnessAcceptedBy"> {
  subject: string;
  /** With the subject it makes the key, so it must stay as it is in later releases. */
  rule: string;
  /** Continues a sentence that starts with the subject. */
  text: string;
  operations: string[];
  place: Cursor;
  version: Age;
  /** Equal for differences that have one cause in the documents, though their subjects differ. */
  cause?: string;
}

/** A body, payload, parameter or header that both versions have. */
export interface Use {
  operation: string;
  subject: string;
  sender: Sender;
  schemas: Both<Schema>;
  /** Whether it travels as text, where `1` and `"1"` are the same. */
  isText: boolean;
  /** Set on a parameter that may be left out, so that its default counts. */
  isOptional?: boolean;
  place: Cursor;
}
