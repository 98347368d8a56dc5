/** Someone whom a mock with `auth` lets in. */
export interface User {
  name: string;
  /** For Basic authentication, and for the token endpoint. */
  password?: string;
  /** A fixed bearer token or API key. */
  token?: string;
  /** The OAuth scopes that the user has. All by default. */
  scopes?: string[];
  /** SEMP's access levels, by `global`, a scope such as `vpn`, or one record of that scope, such as `vpn/red`. */
  access?: Record<string, string>;
}

/** In ascending order (S34). */
export const globalLevels = ["none", "read-only", "mesh-manager", "read-write", "admin"] as const;
export const scopedLevels = ["none", "read-only", "read-write"] as const;
