const superclasses = new Map([
  ["inetorgperson", ["organizationalperson", "person"]],
  ["organizationalperson", ["person"]],
  ["residentialperson", ["person"]],
]);

const nonStructural = new Set([
  "top",
  "dcobject",
  "extensibleobject",
  "posixaccount",
  "shadowaccount",
  "simplesecurityobject",
  "uidobject",
  "labeleduriobject",
]);

/** The classes that an entry has without listing them, in lower case. */
export function impliedClasses(listed: readonly string[]): string[] {
  return ["top", ...listed.flatMap((name) => superclasses.get(name.toLowerCase()) ?? [])];
}

export function structuralClass(listed: readonly string[]): string {
  const implied = impliedClasses(listed);
  return (
    listed.find((name) => !nonStructural.has(name.toLowerCase()) && !implied.includes(name.toLowerCase())) ?? "top"
  );
}
