import type { Operation, Parameter } from "./contract.js";

export interface ParameterStyle {
  style: string;
  explode: boolean;
}

/** A parameter's style with OpenAPI's defaults filled in. */
export function styleOf(parameter: Parameter): ParameterStyle {
  const style = parameter.style ?? (parameter.in === "query" || parameter.in === "cookie" ? "form" : "simple");
  return { style, explode: parameter.explode ?? style === "form" };
}

export function endsInPointer({ parameters }: Operation): boolean {
  return parameters.some(({ style }) => style === "pointer");
}
