export type RefusalKind = "invalid" | "missing" | "exists" | "hasChildren" | "builtIn" | "inUse" | "unavailable";

/** Why the directory will not do something. Each edge has its own status or result code for each kind. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly kind: RefusalKind,
    message: string,
    /** The keys that lead to the field at fault. */
    readonly field: readonly (string | number)[] = [],
    /** The schema keyword that the field breaks. */
    readonly keyword?: string,
  ) {
    super(message);
  }
}
