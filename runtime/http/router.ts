import { decodeOnce, parameterNames, segmentsOf, shapeOf } from "../contract/path-template.js";

export interface Match<T> {
  /** What the path serves, by method. */
  methods: ReadonlyMap<string, T>;
  /** The template's parameters in order, still percent-encoded. */
  values: string[];
}

interface Branch<T> {
  literals: Map<string, Branch<T>>;
  /** By shape, such as `{}` or `{}.json`, the most specific first. */
  patterns: { shape: string; branch: Branch<T> }[];
  /** Takes all the remaining segments as one parameter. */
  rest?: Branch<T>;
  methods: Map<string, T>;
}

const newBranch = <T>(): Branch<T> => ({ literals: new Map(), patterns: [], methods: new Map() });

/** Matches paths before decoding them, so that `%2F` stays inside a parameter, whatever its length. */
export class Router<T> {
  readonly #root = newBranch<T>();

  /** With `endsInPointer`, the template's last parameter spans slashes. */
  add(method: string, template: string, target: T, endsInPointer = false): void {
    const branch = segmentsOf(template)
      .slice(0, endsInPointer ? -1 : undefined)
      .reduce(descend, this.#root);
    (endsInPointer ? (branch.rest ??= newBranch()) : branch).methods.set(method, target);
  }

  /** The most specific template that serves the method, else the most specific that fits the path. */
  match(method: string, path: string): Match<T> | undefined {
    const segments = segmentsOf(path);
    const values: string[] = [];
    const branch = search(this.#root, segments, 0, values, method) ?? search(this.#root, segments, 0, values);
    return branch && { methods: branch.methods, values };
  }
}

function descend<T>(parent: Branch<T>, segment: string): Branch<T> {
  if (parameterNames(segment).length === 0) {
    const literal = decodeOnce(segment);
    const branch = parent.literals.get(literal) ?? newBranch();
    parent.literals.set(literal, branch);
    return branch;
  }
  const shape = shapeOf(segment);
  let pattern = parent.patterns.find((each) => each.shape === shape);
  if (!pattern) {
    parent.patterns.push((pattern = { shape, branch: newBranch() }));
    parent.patterns.sort((a, b) => b.shape.length - a.shape.length);
  }
  return pattern.branch;
}

/** Adds the parameters on the way to `values`, but only if it finds a branch. Without a `method`, any will do. */
function search<T>(
  branch: Branch<T>,
  segments: string[],
  depth: number,
  values: string[],
  method?: string,
): Branch<T> | undefined {
  const segment = segments[depth];
  if (segment === undefined) return serves(branch, method) ? branch : undefined;
  const literal = branch.literals.size > 0 ? branch.literals.get(decodeOnce(segment)) : undefined;
  let found = literal && search(literal, segments, depth + 1, values, method);
  if (found) return found;
  const { length } = values;
  for (const pattern of branch.patterns) {
    const captured = capture(pattern.shape, segment);
    if (!captured) continue;
    for (const value of captured) values.push(value);
    if ((found = search(pattern.branch, segments, depth + 1, values, method))) return found;
    values.length = length;
  }
  if (!branch.rest || !serves(branch.rest, method)) return undefined;
  values.push(segments.slice(depth).join("/"));
  return branch.rest;
}

function serves({ methods }: Branch<unknown>, method: string | undefined): boolean {
  return method === undefined ? methods.size > 0 : methods.has(method) || (method === "HEAD" && methods.has("GET"));
}

/** Cuts a segment at the literal text between its parameters. A regular expression could backtrack. */
function capture(shape: string, segment: string): string[] | undefined {
  if (shape === "{}") return segment === "" ? undefined : [segment];
  const [prefix = "", ...separators] = shape.split("{}");
  const suffix = separators.pop() ?? "";
  if (!segment.startsWith(prefix) || !segment.slice(prefix.length).endsWith(suffix)) return undefined;
  let remainder = segment.slice(prefix.length, segment.length - suffix.length);
  const values: string[] = [];
  for (const separator of separators) {
    const at = remainder.indexOf(separator);
    if (at < 0) return undefined;
    values.push(remainder.slice(0, at));
    remainder = remainder.slice(at + separator.length);
  }
  return [...values, remainder];
}
