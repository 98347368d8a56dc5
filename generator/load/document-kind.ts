import { DocumentSet } from "../documents/document-set.js";

export type DocumentKind = "openapi" | "asyncapi";

/** Most documents give their version on a line of its own, which spares parsing them. */
function kindInText(text: string): DocumentKind | undefined {
  const [, key] =
    /^(?:(?:#.*|---)?\n)*(?:\{\s*)?"?(openapi|swagger|asyncapi)"?: *["']?\d+(\.\d+)+["']?[,\n]/.exec(
      text.slice(0, 4096),
    ) ??
    // Where the keys are sorted, as in YAML that a program wrote.
    /^(openapi|swagger|asyncapi): *["']?\d+(\.\d+)+["']?$/m.exec(text) ??
    [];
  return key === "swagger" ? "openapi" : (key as DocumentKind | undefined);
}

/** Undefined for any other mapping, such as a `livespec.yaml`, whose keys of these names hold paths. */
export function kindOf(file: string, text: string): DocumentKind | undefined {
  const early = kindInText(text);
  if (early) return early;
  const root = new DocumentSet(new Map([[file, text]])).openRoot(file);
  const isVersion = (key: string): boolean => /^\d+(\.\d+)*(-\w+)?$/.test(String(root.get(key).value));
  if (isVersion("openapi") || root.get("swagger").exists) return "openapi";
  return isVersion("asyncapi") ? "asyncapi" : undefined;
}
