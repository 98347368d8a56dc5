import type { ApiName, Apis } from "../../../runtime/contract/contract.js";

export const apiNames: readonly ApiName[] = ["config", "monitor", "action"];

/** Which of SEMP's APIs an operation's path belongs to, and the path within it. */
export function placeInApis(operationPath: string, apis: Apis): { api: ApiName; path: string } {
  const holds = (prefix: string | undefined): boolean =>
    prefix !== undefined && `${operationPath}/`.startsWith(`${prefix}/`);
  const api = apiNames.find((name) => holds(apis[name])) ?? "config";
  return { api, path: operationPath.slice(apis[api]?.length ?? 0) || "/" };
}
