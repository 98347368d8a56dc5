import type { Both, Difference, Use } from "./change.js";
import { compareChannels } from "./compare-channels.js";
import { compareOperations, compareWebhooks } from "./compare-operations.js";
import { compareSchemas } from "./schemas/compare-schemas.js";
import { both, Scope } from "./scope.js";
import type { Version } from "./version.js";

export function compareVersions(versions: Both<Version>): Difference[] {
  const found: { differences: Difference[]; uses: Use[] } = { differences: [], uses: [] };
  const scope = new Scope(found);
  compareWebhooks(versions, compareOperations(versions, scope), scope);
  compareChannels(versions, scope);
  const schemas = both(versions, (version) => version.schemas);
  return [...found.differences, ...compareSchemas(found.uses, schemas)];
}
