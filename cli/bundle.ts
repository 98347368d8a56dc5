// A step of `npm run build`. Node finds and reads each module on its own, which would add half to a mock's start.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../common/input/package-root.js";

const outdir = join(packageRoot, "dist/bin");
/** The libraries that every start loads. The others stay where npm puts them. */
const atStart = ["ajv", "ajv-formats", "commander", "fastest-levenshtein", "js-yaml", "json-schema-faker", "rfc6902"];
const manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as Record<string, object>;

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: packageRoot,
  entryPoints: { livespec: "dist/cli/main.js" },
  outdir,
  bundle: true,
  // What is imported on demand stays so.
  splitting: true,
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
    (name) => !atStart.includes(name),
  ),
  format: "esm",
  platform: "node",
  metafile: true,
  // CommonJS libraries require Node's own modules.
  banner: { js: "const require = process.getBuiltinModule;" },
});
chmodSync(join(outdir, "livespec.js"), 0o755);

const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const notices = [...libraries].sort().map((library) => {
  const folder = join(packageRoot, library);
  const licences = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  return [
    library.replace(/.*node_modules\//, ""),
    ...licences.map((name) => readFileSync(join(folder, name), "utf8")),
  ].join("\n\n");
});
writeFileSync(join(outdir, "LICENSES.txt"), notices.join("\n\n"));
