import { fillTemplate, parameterNames } from "../../runtime/contract/path-template.js";
import type { Cursor } from "./cursor.js";

export function serverUrls(root: Cursor): string[] {
  return root
    .get("servers")
    .items()
    .map((server) =>
      fillTemplate(
        server.get("url").text(),
        (name) => server.at(["variables", name, "default"]).optionalText() ?? name,
      ),
    );
}

export function basePathOf(root: Cursor): string {
  return pathOfUrl(root.get("basePath").optionalText() ?? serverUrls(root)[0] ?? "");
}

/** People leave the scheme out, too. */
export function pathOfUrl(url: string): string {
  const path = url
    .replace(/^(\w+:)?\/\/[^/]*|^[\w-]+((\.[a-z][\w-]*)+(:\d+)?|:\d+)(?=\/|$)/i, "")
    .replace(/^\.(?=\/|$)/, "")
    .replace(/\/+$/, "");
  return path === "" || path.startsWith("/") ? path : `/${path}`;
}

const maxBasePaths = 100;

/** The first server's path with other values in its variables: each of an `enum`, and else `{}` for any. */
export function otherBasePathsOf(root: Cursor): string[] {
  const [server] = root.get("servers").items();
  if (!server) return [];
  const template = server.get("url").text();
  const valuesOf = (name: string): { usual: string; choices: string[] } => {
    const variable = server.at(["variables", name]);
    const listed = Array.isArray(variable.get("enum").value) ? variable.get("enum").items() : [];
    return { usual: variable.get("default").optionalText() ?? name, choices: listed.map((each) => each.text()) };
  };
  const usualPath = basePathOf(root);
  const pathWith = (name: string, value: string): string =>
    pathOfUrl(fillTemplate(template, (each) => (each === name ? value : valuesOf(each).usual)));
  let urls = [template];
  for (const name of new Set(parameterNames(template))) {
    const { usual, choices } = valuesOf(name);
    // A variable of the host changes nothing here, and one that holds a whole path has no form that others would share.
    const isFree = choices.length === 0 && /^[^/]+$/.test(usual) && pathWith(name, usual + usual) !== usualPath;
    const values = isFree ? ["{}"] : [usual, ...choices.filter((each) => pathWith(name, each) !== usualPath)];
    urls = urls
      .flatMap((url) => values.map((value) => url.replaceAll(`{${name}}`, () => value)))
      .slice(0, maxBasePaths);
  }
  return [...new Set(urls.map(pathOfUrl))].filter((path) => path !== usualPath);
}
