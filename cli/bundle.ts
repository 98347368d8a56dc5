// A step of `npm run build`. Node reads each ES module on its own, which would add a tenth to a mock's start.
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../common/input/package-root.js";

const outdir = join(packageRoot, "dist/bin");

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: packageRoot,
  entryPoints: { livespec: "dist/cli/main.js" },
  outdir,
  bundle: true,
  // What is imported on demand stays so.
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
});
chmodSync(join(outdir, "livespec.js"), 0o755);
