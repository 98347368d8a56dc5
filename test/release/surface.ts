import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

/** Names by what they belong to, such as `{ "livespec mock": ["--port VALUE"] }`. */
export type Surface = Record<string, string[]>;

/** What was released and is gone. Under a subject that ends in `requires`, it is an addition that breaks a caller. */
export function breaks(released: Surface, today: Surface): string[] {
  return Object.entries(released).flatMap(([subject, names]) => {
    const now = today[subject] ?? [];
    return subject.endsWith(" requires")
      ? now.filter((name) => !names.includes(name)).map((name) => `${subject} ${name} now`)
      : names.filter((name) => !now.includes(name)).map((name) => `${subject} lost ${name}`);
  });
}

const readJson = (file: string) => JSON.parse(readFileSync(file, "utf8"));

/** What each entry point of a built package exports. */
export function exportsOf(root: string): Surface {
  const entries = Object.entries<any>(readJson(join(root, "package.json")).exports);
  const modules = entries
    .map(([name, target]) => [name.replace(".", "livespec"), join(root, target.default ?? target)])
    .filter(([, file]) => file.endsWith(".js"))
    .map(([name, file]) => [name, file.replace(/\.js$/, ".d.ts")]);
  return { "entry points": entries.map(([name]) => name), ...namesIn(Object.fromEntries(modules)) };
}

/** The exports of TypeScript modules, and in generated code also its methods, schemas and their fields. */
export function namesIn(modules: Record<string, string>): Surface {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const program = ts.createProgram(Object.values(modules), options);
  const checker = program.getTypeChecker();
  const membersOf = (type: ts.Type) => checker.getPropertiesOfType(type);
  const kindsOf = (type: ts.Type): string[] => {
    if (type.isUnion()) return type.types.flatMap(kindsOf);
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if (checker.isArrayType(type)) return ["array"];
    return [type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? "object" : checker.typeToString(type)];
  };
  const surface: Surface = {};
  for (const [name, file] of Object.entries(modules)) {
    surface[name] = [];
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      if (symbol.flags & ts.SymbolFlags.Value) surface[name].push(exported.name);
      if (symbol.flags & ts.SymbolFlags.Type) surface[name].push(`type ${exported.name}`);
      // A client's entry point repeats a part of its index.
      if (name.endsWith("/client")) continue;
      const members = () => membersOf(checker.getDeclaredTypeOfSymbol(symbol));
      if (["Client", "Handlers", "Senders", "Receivers", "operations", "paths"].includes(exported.name))
        surface[`${name} ${exported.name}`] = members().map((member) => member.name);
      if (exported.name === "validators")
        surface[`${name} validators`] = membersOf(checker.getTypeOfSymbol(symbol)).map((member) => member.name);
      if (exported.name !== "components") continue;
      const schemas = membersOf(checker.getTypeOfSymbol(members().find((member) => member.name === "schemas")!));
      surface[`${name} schemas`] = schemas.map((schema) => schema.name);
      for (const schema of schemas) {
        const type = checker.getTypeOfSymbol(schema);
        if (kindsOf(type).some((kind) => kind !== "object")) continue;
        surface[`${name} ${schema.name}`] = membersOf(type).flatMap((field) =>
          [...new Set(kindsOf(checker.getTypeOfSymbol(field)))].map((kind) => `${field.name}:${kind}`),
        );
      }
    }
  }
  return surface;
}

/** The commands, and the flags in each one's help. */
export function commandsOf(root: string): Surface {
  const bin = join(root, readJson(join(root, "package.json")).bin.livespec);
  const help = (...args: string[]) => execFileSync(process.execPath, [bin, ...args, "--help"], { encoding: "utf8" });
  const flagsIn = (text: string) =>
    [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(([, short, long, value]) => [
      value ? `${long} VALUE` : long,
      ...(short ? [`${short} for ${long}`] : []),
    ]);
  const top = help();
  const commands = [...top.matchAll(/^ {2}(\w+) [[<]/gm)].map(([, name]) => name);
  return {
    "livespec commands": commands,
    "livespec flags": flagsIn(top),
    ...Object.fromEntries(
      commands.filter((name) => name !== "help").map((name) => [`livespec ${name} flags`, flagsIn(help(name))]),
    ),
  };
}

/** The keys of livespec.yaml, from its published schema. */
export function configKeysOf(root: string): Surface {
  const schema = readJson(join(root, "livespec.schema.json"));
  return { "livespec.yaml": fieldsOf(schema, schema), "livespec.yaml requires": schema.required ?? [] };
}

/** The routes of an OpenAPI document, with what each takes, requires and answers. */
export function routesOf(document: any): Surface {
  const surface: Surface = { routes: [] };
  const contentOf = (message: any) => Object.entries<any>(resolve(document, message)?.content ?? {});
  const fieldsIn = (message: any) =>
    contentOf(message).flatMap(([type, { schema }]) => [type, ...fieldsOf(document, schema)]);
  for (const [path, item] of Object.entries<any>(document.paths)) {
    for (const [method, operation] of Object.entries<any>(item).filter(([, value]) => value.responses)) {
      const route = `${method.toUpperCase()} ${path}`;
      const parameters = [item.parameters ?? [], operation.parameters ?? []].flat().map((it) => resolve(document, it));
      const label = (parameter: any) => `${parameter.in} ${parameter.name}`;
      surface.routes.push(`${route} as ${operation.operationId}`);
      surface[`${route} takes`] = [
        ...parameters.flatMap((each) => [label(each), ...fieldsOf(document, each.schema, label(each))]),
        ...new Set(fieldsIn(operation.requestBody)),
      ];
      surface[`${route} requires`] = [
        ...parameters.filter(({ required }) => required).map(label),
        ...(resolve(document, operation.requestBody)?.required ? ["body"] : []),
        ...contentOf(operation.requestBody).flatMap(([, { schema }]) => resolve(document, schema).required ?? []),
      ];
      for (const [status, response] of Object.entries(operation.responses).filter(([key]) => key !== "4XX"))
        surface[`${route} answers ${status}`] = [status, ...fieldsIn(response)];
    }
  }
  return surface;
}

function resolve(document: any, node: any): any {
  if (!node?.$ref) return node;
  const keys: string[] = node.$ref.split("/").slice(1);
  return resolve(
    document,
    keys.reduce((parent, key) => parent[key.replaceAll("~1", "/")], document),
  );
}

/** Each place in a schema with each type or value that it allows, such as `.users[].name:string`. */
function fieldsOf(document: any, node: any, path = ""): string[] {
  const schema = resolve(document, node) ?? {};
  const branches = [schema.allOf, schema.oneOf, schema.anyOf].flatMap((list) => list ?? []);
  return [
    ...[schema.enum ?? schema.const ?? schema.type ?? []].flat().map((kind) => `${path}:${kind}`),
    ...branches.flatMap((branch) => fieldsOf(document, branch, path)),
    ...(schema.items ? fieldsOf(document, schema.items, `${path}[]`) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, field]) => fieldsOf(document, field, `${path}.${name}`)),
  ];
}

/** Each place in a JSON value with its type, such as `.results[].name:string`. */
export function shapeOf(value: unknown, path = ""): string[] {
  if (typeof value !== "object" || value === null) return [`${path}:${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, each]) =>
    shapeOf(each, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
  return [...new Set([`${path}:${Array.isArray(value) ? "array" : "object"}`, ...inner])];
}
