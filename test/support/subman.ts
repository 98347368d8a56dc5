import { join } from "node:path";
import { onTestFinished } from "vitest";
import { contract } from "../../generated/subman/contract.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import type { MockOptions } from "../../mock/server/mock-options.js";
import { apiAt } from "./api.js";
import { repoRoot } from "./project.js";

export const submanFolder = join(repoRoot, "specs/subman");

/** A SubMan mock for one test, with the bundled fixtures unless others are given. */
export async function startSubman(options: Partial<MockOptions> = {}) {
  const mock = await launchMock({ contract, fixtures: join(submanFolder, "fixtures.yaml"), ...options });
  onTestFinished(() => mock.stop());
  return { ...apiAt(mock.url), mock };
}

export const subscribers = "/realm/example.org/subscriber";
export const port = "/client/192.0.2.1/port/1%2F2%2F3";
