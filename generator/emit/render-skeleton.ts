import { join, relative, sep } from "node:path";
import { localPort } from "../../common/contract/local-port.js";
import { wordsOf } from "../../common/contract/words.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { fillTemplate, segmentsOf, shapeOf } from "../../runtime/contract/path-template.js";
import { groupBy, nearestAbove } from "../model/look-ups.js";
import type { Config } from "../model/model.js";
import { memberName, Names } from "../model/names.js";
import { contractView } from "./contract-view.js";
import type { FileSet } from "./render-files.js";
import { renderTemplate } from "./render-template.js";

/** A server that starts, with one file of unfilled handlers for each resource. */
export function renderSkeleton(contract: Contract, skeletonFolder: string, { out, standalone }: Config): FileSet {
  const { calls, streams, sockets, title, schemes } = contractView(contract);
  const collections = new Map(contract.collections.map(({ path }) => [shapeOf(path), path]));
  const groups = groupBy([...calls, ...streams, ...sockets], ({ path }) => resourceOf(path, collections));
  const fileNames = new Names(["index"]);
  const exportNames = new Names();
  const resources = [...groups].map(([resource, members]) => {
    const file = fileNames.claim(
      wordsOf(fillTemplate(resource, () => ""))
        .join("-")
        .slice(0, 100) || "root",
    );
    return { file, exportName: exportNames.claim(`${memberName(file)}Handlers`), members };
  });

  const importFrom = (folder: string, file: string): string =>
    relative(folder, join(out, file))
      .replaceAll(sep, "/")
      .replace(/^(?!\.\.\/)/, "./");
  const hasSchemes = schemes.length > 0;
  // With security, the skeleton has a `Handlers` of its own, which knows the type of `auth`.
  const handlersModule = hasSchemes
    ? "../authenticate.js"
    : importFrom(join(skeletonFolder, "handlers"), "handlers.js");
  const serverModule = importFrom(skeletonFolder, "server.js");
  const files = new Map([
    [
      "main.ts",
      renderTemplate(standalone ? "skeleton/standalone-main.ts" : "skeleton/main.ts", {
        title,
        hasSchemes,
        serverModule,
        port: localPort(contract),
      }),
    ],
    ["handlers/index.ts", renderTemplate("skeleton/index.ts", { handlersModule, resources })],
    ...resources.map((resource): [string, string] => [
      `handlers/${resource.file}.ts`,
      renderTemplate("skeleton/resource.ts", {
        handlersModule,
        serverModule: importFrom(join(skeletonFolder, "handlers"), "server.js"),
        ...resource,
      }),
    ]),
  ]);
  const view = { schemes, handlersModule: importFrom(skeletonFolder, "handlers.js") };
  return hasSchemes ? files.set("authenticate.ts", renderTemplate("skeleton/authenticate.ts", view)) : files;
}

/** The deepest collection that a path lies in, or else its first segment. */
function resourceOf(path: string, collections: Map<string, string>): string {
  return nearestAbove(`${shapeOf(path)}/`, collections) ?? `/${segmentsOf(path)[0] ?? ""}`;
}
