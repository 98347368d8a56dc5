// The last step of `npm run build`.
import { readPrebuilt, writePrebuilt } from "../cache/prebuilt-models.js";
import { readModel } from "./read-model.js";
import { bundled, resolveConfig } from "./resolve-config.js";

for (const contract of bundled) {
  const config = resolveConfig({ contract });
  if (!readPrebuilt(config)) writePrebuilt(config, (await readModel(config)).model);
}
