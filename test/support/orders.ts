import { onTestFinished } from "vitest";
import { loadContract } from "../../generator/index.js";
import { startMock } from "../../mock/index.js";
import { apiAt } from "./api.js";
import { repoRoot } from "./project.js";

/** The manual's orders with their events, through the public API. */
export async function ordersMock(options = {}) {
  const mock = await startMock({ ...(await loadContract({ contract: `${repoRoot}/docs/orders` })), ...options });
  onTestFinished(mock.stop);
  return { ...apiAt(mock.url), mock };
}
