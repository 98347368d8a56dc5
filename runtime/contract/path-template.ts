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
  // Every request comes through here, and `split` takes three times as long.
  const segments: string[] = [];
  for (let start = path.indexOf("/") + 1; start > 0 && start < path.length;) {
    const slash = path.indexOf("/", start);
    segments.push(path.slice(start, slash < 0 ? path.length : slash));
    start = slash + 1;
  }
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
