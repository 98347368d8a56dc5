import { placeInApis } from "../../../common/dialects/semp/apis.js";
import type { Apis, Collection } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import type { Reading } from "../../model/reading.js";

/** Adds what `x-livespec` says on a collection's path, in any of the three APIs. */
export function applySempAnnotations(collections: Collection[], apis: Apis, { openapi }: Reading): void {
  const byShape = new Map(collections.map((collection) => [shapeOf(collection.path), collection]));
  for (const [path, item] of openapi.root.get("paths").entries()) {
    const annotation = item.get("x-livespec");
    if (!annotation.exists) continue;
    annotation.allowKeys(["builtIn", "holdsParent", "uses", "accessScope"]);
    const collection =
      byShape.get(shapeOf(placeInApis(path, apis).path)) ??
      annotation.fail(`x-livespec belongs on a collection, and ${path} is none.`);
    const builtIn = annotation.get("builtIn");
    if (builtIn.exists) collection.builtIn = [...new Set(builtIn.items().map((name) => name.text()))];
    collection.holdsParent = annotation.get("holdsParent").flag() || undefined;
    collection.accessScope = annotation.get("accessScope").optionalText();
    for (const [field, target] of annotation.get("uses").entries()) {
      // A contract may cover only part of the API.
      const used = byShape.get(shapeOf(target.text()));
      if (used) collection.uses = { ...collection.uses, [field]: used.path };
    }
  }
}
