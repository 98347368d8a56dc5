import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, parseDocument, visit } from "yaml";
import { messageOf } from "../json.js";
import { InputError, type Position } from "./input-error.js";
import { lineAndColumn, readText } from "./read-text.js";

export type KeyPath = readonly (string | number)[];

const maxAliasCount = 10_000;

/** A YAML or JSON file that can say where each of its values stands. */
export class DataFile {
  readonly data: unknown;
  #document: Document.Parsed | undefined;

  constructor(
    readonly file: string,
    readonly text: string = readText(file),
  ) {
    this.data = this.#parseJson() ?? this.#parseYaml();
  }

  /** The position of the value at a path, or of its key. A path that leads nowhere gives its nearest ancestor. */
  positionOf(path: KeyPath, part: "key" | "value" = "value"): Position {
    const { key, value } = this.#find(path);
    const onKey = part === "key" || !(isScalar(value) || isAlias(value));
    return this.#position((onKey ? (key ?? value) : value)?.range?.[0] ?? 0);
  }

  /** How an unquoted scalar was written: `0123` or `1.10`, which parsing turns into other numbers. */
  spellingOf(path: KeyPath): string | undefined {
    const { value, found } = this.#find(path);
    const node = isAlias(value) ? value.resolve(this.#yaml) : value;
    return found && isScalar(node) ? node.source : undefined;
  }

  get #yaml(): Document.Parsed {
    return (this.#document ??= parseDocument(this.text, { merge: true, prettyErrors: false, logLevel: "error" }));
  }

  /** Many times quicker than YAML. What it refuses goes to the YAML parser, which knows positions. */
  #parseJson(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      return undefined;
    }
  }

  #parseYaml(): unknown {
    const [fault] = this.#yaml.errors;
    if (fault) {
      const cause = fault.code === "MULTIPLE_DOCS" ? "the file holds more than one document" : fault.message;
      throw new InputError(`invalid YAML or JSON: ${cause}`, this.#position(fault.pos[0]));
    }
    this.#checkAliases();
    try {
      return this.#yaml.toJS({ maxAliasCount });
    } catch (error) {
      throw new InputError(`invalid YAML: ${messageOf(error)}`, this.#position(0));
    }
  }

  #checkAliases(): void {
    if (!this.text.includes("*")) return;
    const anchors = new Map<string, Node>();
    visit(this.#yaml, {
      Node: (_, node, ancestors) => {
        if (node.anchor) anchors.set(node.anchor, node);
        if (!isAlias(node)) return;
        const target = anchors.get(node.source);
        if (target && !ancestors.includes(target)) return;
        const cause = target ? "is inside its own anchor. Use $ref for a cycle." : "has no anchor before it";
        throw new InputError(`the alias *${node.source} ${cause}`, this.#position(node.range?.[0] ?? 0));
      },
    });
  }

  #find(path: KeyPath): Member & { found: boolean } {
    let member: Member = { value: this.#yaml.contents ?? undefined };
    for (const step of path) {
      const next = this.#member(member.value, String(step));
      if (!next) return { ...member, found: false };
      member = next;
    }
    return { ...member, found: true };
  }

  #member(holder: unknown, name: string): Member | undefined {
    const node = isAlias(holder) ? holder.resolve(this.#yaml) : holder;
    if (isSeq(node)) {
      const value = node.items[Number(name)];
      return isNode(value) ? { value } : undefined;
    }
    if (!isMap(node)) return undefined;
    const merged: unknown[] = [];
    for (const { key, value } of node.items) {
      if (!isScalar(key)) continue;
      if (String(key.value) === name) return { key, value: isNode(value) ? value : key };
      if (key.source === "<<") merged.push(...(isSeq(value) ? value.items : [value]));
    }
    return merged.map((source) => this.#member(source, name)).find(Boolean);
  }

  #position(offset: number): Position {
    return { file: this.file, ...lineAndColumn(this.text, offset) };
  }
}

interface Member {
  key?: Node;
  value: Node | undefined;
}
