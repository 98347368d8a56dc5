import { join } from "node:path";
import { repoRoot } from "./project.js";

/** Small contracts with the traits of real ones. The comment that opens each file names them. */
export const ownOpenApi = ["workshop.yaml", "recipes.yaml", "observatory/openapi.yaml"];
export const ownAsyncApi = ["observatory/dome-mqtt.yaml", "observatory/live.yaml"];

export const ownContract = (name: string) => join(repoRoot, "test/contracts", name);
