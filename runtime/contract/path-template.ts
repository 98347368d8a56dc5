const placeholder = /\{([^{}]+)\}/g;

export function parameterNames(template: string): string[] {
  return [...template.matchAll(placeholder)].map(([, name = ""]) => name);
}

export function fillTemplate(template: string, valueOf: (name: string) => string): string {
  return template.replace(placeholder, (_, name: string) => valueOf(name));
}

/** Equal for two templates that differ only in what they call their parameters. */
export function shapeOf(template: string): string {
  return fillTemplate(template, () => "{}");
}

/** The segments of a path, still encoded. A trailing slash makes no difference. */
export function segmentsOf(path: string): string[] {
  const segments = path.split("/").slice(1);
  if (segments.at(-1) === "") segments.pop();
  return segments;
}

/** Percent-decodes once. Undefined when the text is not valid percent-encoded UTF-8. */
export function percentDecode(text: string): string | undefined {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Like `percentDecode`, but text that is not valid stays as it is. */
export function decodeOnce(text: string): string {
  return percentDecode(text) ?? text;
}
