export const exitCodes = {
  fine: 0,
  /** Drift, or a failed check. */
  failed: 1,
  /** Bad usage, unreadable input or an unreachable server. */
  unusable: 2,
} as const;
