import { sha256 } from "../../common/input/sha256.js";
import { readCache, writeCache } from "../cache/cache.js";

/** The types of an OpenAPI document, which is given as JSON. */
export async function renderTypes(document: string): Promise<string> {
  const key = ["types", sha256(document)];
  const cached = readCache(key);
  if (typeof cached === "string") return cached;

  const { printTypes } = await import("../emit/print-types.js");
  const types = printTypes(document);
  writeCache(key, types);
  return types;
}
