// A step of `npm run build`. Finding, reading and compiling each module would take half of a mock's start.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { packageRoot } from "../common/input/package-root.js";
import { codeFingerprint } from "../generator/cache/fingerprints.js";
import { bytecodeFile, compileProgram, programFile } from "./compiled-program.js";

const outdir = join(packageRoot, "dist/bin");
const atStart = ["ajv", "ajv-formats", "commander", "fastest-levenshtein", "js-yaml", "json-schema-faker", "rfc6902"];
/** They are ES modules only, which not every Node can `require`. */
const notRequirable = ["aedes", "jose", "json-stringify-pretty-compact"];
const manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as Record<string, object>;
const common = { absWorkingDir: packageRoot, bundle: true, platform: "node" } as const;

rmSync(outdir, { recursive: true, force: true });
await build({ ...common, entryPoints: { livespec: "dist/cli/launch.js" }, outdir, format: "esm" });
chmodSync(join(outdir, "livespec.js"), 0o755);

const { metafile } = await build({
  ...common,
  entryPoints: ["dist/cli/main.js"],
  outfile: programFile(outdir),
  // The other libraries stay where npm puts them. What is imported on demand still runs on demand.
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
    (name) => ![...atStart, ...notRequirable].includes(name),
  ),
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "programUrl", bundledFingerprint: JSON.stringify(codeFingerprint()) },
  banner: { js: "(function (require, programUrl) {" },
  footer: { js: "})" },
  metafile: true,
});

// V8 would leave each function for its first call. It accepts bytecode only under the flags that it was saved with.
setFlagsFromString("--no-lazy");
const program = compileProgram(outdir);
setFlagsFromString("--lazy");
writeFileSync(bytecodeFile(outdir), program.createCachedData());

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
