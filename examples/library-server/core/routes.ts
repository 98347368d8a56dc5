import { methods, type Document, type Operation } from "./document.js";
import { Refusal, type Call } from "./exchange.js";

export type Router = (method: string, pathname: string) => { operation: Operation; path: Call["path"] };

export function createRouter({ paths }: Document): Router {
  const routes = Object.entries(paths).map(([template, item]) => ({
    pattern: new RegExp(`^${template.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
    item,
  }));
  return (method, pathname) => {
    const route = routes.find(({ pattern }) => pattern.test(pathname));
    if (!route) throw new Refusal(404, "There is no such path.");
    const known = methods.find((each) => each === method.toLowerCase());
    const operation = known && route.item[known];
    if (!operation) throw new Refusal(405, "This path does not have that method.");
    return { operation, path: { ...route.pattern.exec(pathname)?.groups } };
  };
}
