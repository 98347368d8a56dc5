/**
 * For `import("name" as string).catch(missingPackage(…))`. Standalone code compiles and bundles without such a package:
 * the cast hides it from tsc, and the `catch` makes it optional to a bundler.
 */
export function missingPackage(name: string, purpose: string): (cause: unknown) => never {
  return (cause) => {
    throw new Error(`${purpose} needs the package ${name}. Run: npm install ${name}`, { cause });
  };
}
