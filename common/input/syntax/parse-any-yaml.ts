import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { messageOf } from "../../../runtime/base/json.js";
import { formatCount, maxExpansionOf, tooDeep, tooExpanded } from "../input-limits.js";
import { strayTextNear } from "./stray-text.js";
import { type Parsed, ParseError, type SyntaxNode } from "./syntax-tree.js";

/** The library looks each alias up among all the others. */
const maxAliases = 10_000;

/** Loaded on demand, since most runs never need it. */
const library = (): typeof Yaml => createRequire(import.meta.url)("yaml") as typeof Yaml;

/** Also reads tags, YAML 1.1 and the liberties that people take with indentation, and explains a problem well. */
export function parseAnyYaml(text: string): Parsed {
  // The library's own test for unique keys is quadratic.
  const options = { merge: true, uniqueKeys: false, prettyErrors: false, logLevel: "error" } as const;
  const document = library().parseDocument(text, options);
  const [problem] = document.errors;
  if (problem?.code === "RESOURCE_EXHAUSTION") throw new ParseError(tooDeep, problem.pos[0]);
  if (problem) {
    const cause = problem.code === "MULTIPLE_DOCS" ? "the file holds more than one document" : problem.message;
    throw strayTextNear(text, problem.pos[0]) ?? new ParseError(`invalid YAML or JSON: ${cause}`, problem.pos[0]);
  }
  checkKeysAndAliases(document, maxExpansionOf(text));
  try {
    return { data: document.toJS({ maxAliasCount: -1 }), root: () => syntaxOf(document) };
  } catch (error) {
    throw new ParseError(`invalid YAML: ${messageOf(error)}`, 0);
  }
}

function checkKeysAndAliases(document: Yaml.Document, maxExpansion: number): void {
  const { isAlias, isMap, isScalar, visit } = library();
  const anchors = new Map<string, Yaml.Node>();
  /** What aliases add to the length of each value that holds them, up to the document. */
  const added = new Map<unknown, number>();
  let aliases = 0;
  visit(document, {
    Node: (_, node, ancestors) => {
      if (node.anchor) anchors.set(node.anchor, node);
      const keys = new Set<unknown>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (!isScalar(key)) continue;
        // A key keeps its spelling, unless it is the merge key, whose value is a symbol.
        if (typeof key.value !== "symbol") key.value = key.source ?? key.value;
        if (keys.has(key.value)) throw new ParseError("invalid YAML or JSON: Map keys must be unique", key.range?.[0]);
        keys.add(key.value);
      }
      if (!isAlias(node)) return;
      const target = anchors.get(node.source);
      const fail = (cause: string): never => {
        throw new ParseError(cause, node.range?.[0]);
      };
      if (!target) throw new ParseError(`the alias *${node.source} has no anchor before it`, node.range?.[0]);
      if (ancestors.includes(target)) fail(`the alias *${node.source} is inside its own anchor. Use $ref for a cycle.`);
      if (++aliases > maxAliases)
        fail(`the file has more than ${formatCount(maxAliases)} aliases, the limit unless it is plain YAML 1.2.`);
      const [start = 0, end = 0] = target.range ?? [];
      const length = end - start + (added.get(target) ?? 0);
      for (const holder of ancestors) added.set(holder, (added.get(holder) ?? 0) + length);
      if ((added.get(document) ?? 0) > maxExpansion) throw new ParseError(tooExpanded);
    },
  });
}

function syntaxOf(document: Yaml.Document): SyntaxNode | undefined {
  const { isAlias, isMap, isNode, isScalar, isSeq } = library();
  const wrap = (written: Yaml.Node): SyntaxNode => {
    const meant = (): unknown => (isAlias(written) ? written.resolve(document) : written);
    return {
      offset: written.range?.[0] ?? 0,
      isLeaf: isScalar(written) || isAlias(written),
      spelling: (node = meant()) => (isScalar(node) ? node.source : undefined),
      members: (node = meant()) => {
        if (isSeq(node)) return node.items.map((item) => ({ value: wrap(isNode(item) ? item : written) }));
        return (isMap(node) ? node.items : []).flatMap(({ key, value }) => {
          if (!isScalar(key)) return [];
          const name = key.source === "<<" ? key.source : String(key.value);
          return { name, key: wrap(key), value: wrap(isNode(value) ? value : key) };
        });
      },
    };
  };
  return document.contents ? wrap(document.contents) : undefined;
}
