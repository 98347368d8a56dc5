import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { packageRoot } from "../../common/input/package-root.js";
import type { HttpResponse } from "../../runtime/http/http-message.js";
import { HttpError } from "../../runtime/wire/http-error.js";

const mediaTypes: Record<string, string | undefined> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** `path` is `/` for the page, or starts with `/console/`. */
export async function serveConsole(path: string): Promise<HttpResponse> {
  const file = (await consoleFiles()).get(path);
  const type = file && mediaTypes[extname(file)];
  if (!file || !type) throw new HttpError(404, `The console has no file ${path}`);
  const text = await readFile(file, "utf8");
  return {
    status: 200,
    headers: {
      "content-type": type,
      "content-security-policy": policyFor(path === "/" ? text : ""),
      "x-frame-options": "DENY",
      "x-content-type-options": "nosniff",
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-resource-policy": "same-origin",
      "cache-control": "no-cache",
    },
    body: text,
  };
}

let files: Map<string, string> | undefined;

/** A URL is looked up here and never joined to a folder, so it can reach no other file. */
async function consoleFiles(): Promise<Map<string, string>> {
  if (files) return files;
  // Browsers cannot run the source, so this is the build's output even when the mock runs from the source.
  const folder = join(packageRoot, "dist/console");
  const names = await readdir(folder, { recursive: true }).catch(() => {
    throw new HttpError(503, `The console is not built: ${folder} cannot be read. Run npm run build`);
  });
  return (files = new Map([
    ["/", join(folder, "index.html")],
    ...names
      .filter((name) => name !== "index.html")
      .map((name) => [`/console/${name.replaceAll(sep, "/")}`, join(folder, name)] as const),
  ]));
}

/** An import map can only be inline, so the policy names it by its hash. */
function policyFor(html: string): string {
  const importMap = /<script type="importmap">(.*?)<\/script>/s.exec(html.replaceAll("\r\n", "\n"))?.[1];
  const hash = importMap && ` 'sha256-${createHash("sha256").update(importMap).digest("base64")}'`;
  return [
    "default-src 'none'",
    `script-src 'self'${hash ?? ""}`,
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}
