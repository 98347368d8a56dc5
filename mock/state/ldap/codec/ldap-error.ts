export const resultCodes = {
  success: 0,
  operationsError: 1,
  protocolError: 2,
  timeLimitExceeded: 3,
  sizeLimitExceeded: 4,
  compareFalse: 5,
  compareTrue: 6,
  authMethodNotSupported: 7,
  strongerAuthRequired: 8,
  adminLimitExceeded: 11,
  unavailableCriticalExtension: 12,
  noSuchAttribute: 16,
  undefinedAttributeType: 17,
  constraintViolation: 19,
  attributeOrValueExists: 20,
  invalidAttributeSyntax: 21,
  noSuchObject: 32,
  invalidDnSyntax: 34,
  invalidCredentials: 49,
  insufficientAccessRights: 50,
  busy: 51,
  unavailable: 52,
  unwillingToPerform: 53,
  namingViolation: 64,
  objectClassViolation: 65,
  notAllowedOnNonLeaf: 66,
  entryAlreadyExists: 68,
  objectClassModsProhibited: 69,
  other: 80,
  canceled: 118,
  noSuchOperation: 119,
  assertionFailed: 122,
  syncRefreshRequired: 4096,
} as const;

/** An operation ends with a result other than success. */
export class LdapError extends Error {
  override readonly name = "LdapError";
  readonly code: number;

  constructor(
    result: keyof typeof resultCodes | number,
    message: string,
    /** For a missing entry, the nearest one above it that exists. */
    readonly matchedDn = "",
  ) {
    super(message);
    this.code = typeof result === "number" ? result : resultCodes[result];
  }
}
