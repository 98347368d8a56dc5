import {
  constructFromEvents,
  CORE_SCHEMA,
  type Event,
  EVENT_ID,
  getScalarValue,
  mapTag,
  mergeTag,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from "js-yaml";
import { maxExpansionOf, maxNesting, tooDeep, tooExpanded } from "../input-limits.js";
import { type Member, type Parsed, ParseError, type SyntaxNode } from "./syntax-tree.js";

// A key that is left out is "", as the full parser has it.
const schema = CORE_SCHEMA.withTags(mergeTag, {
  ...mapTag,
  addPair: (map: Record<string, unknown>, key, value) => mapTag.addPair(map, key ?? "", value),
});
// The library also counts the scalar at the bottom, and the levels that it merely tries.
const options = { maxDepth: maxNesting * 2 };

/** YAML 1.2 with the core schema and merge keys, to the letter. Several times quicker and smaller than `parseAnyYaml`. */
export function parsePlainYaml(text: string): Parsed {
  try {
    const events = parseEvents(text, options);
    const [first] = events;
    if (first?.type === EVENT_ID.DOCUMENT && first.directives.some((each) => "version" in each && each.version < "1.2"))
      throw new ParseError("invalid YAML or JSON: a file of this size must be YAML 1.2", 0);
    quoteKeys(events, text);
    // A merge copies its keys at once, and each counts for ten characters or more.
    const maxTotalMergeKeys = maxExpansionOf(text) / 10;
    const documents = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys });
    if (documents.length > 1) throw new ParseError("invalid YAML or JSON: the file holds more than one document");
    // The events are many times the size of the data, so they are not kept.
    return { data: documents[0] ?? null, root: rootOf.bind(undefined, text) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.includes("maxTotalMergeKeys")) throw new ParseError(tooExpanded);
    const cause = error.reason.includes("maxDepth") ? tooDeep : `invalid YAML or JSON: ${error.reason}`;
    throw new ParseError(cause, error.mark?.position);
  }
}

/** A key keeps its spelling: unquoted, `1.10` would become "1.1", and `null` "". */
function quoteKeys(events: Event[], text: string): void {
  const outer: (boolean | undefined)[] = [];
  /** Undefined outside a mapping. */
  let isKey: boolean | undefined;
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      isKey = outer.pop();
      continue;
    }
    if (isKey && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN && event.valueStart >= 0) {
      if (mayBeNoText.test(text.slice(event.valueStart, event.valueEnd))) event.style = SCALAR_STYLE.SINGLE_QUOTED;
    }
    if (isKey !== undefined) isKey = !isKey;
    if (!opens(event) && event.type !== EVENT_ID.DOCUMENT) continue;
    outer.push(isKey);
    isKey = event.type === EVENT_ID.MAPPING ? true : undefined;
  }
}

const mayBeNoText = /^([-+.\d][-+.\w]*|~|null|true|false)$/i;

interface Stream {
  text: string;
  events: Event[];
  /** The index of each alias's anchor, by its own. */
  targets: Map<number, number>;
}

function rootOf(text: string): SyntaxNode | undefined {
  const events = parseEvents(text, options);
  const anchors = new Map<string, number>();
  const targets = new Map<number, number>();
  events.forEach((event, index) => {
    if (!("anchorStart" in event) || event.anchorStart < 0) return;
    const name = text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) targets.set(index, anchors.get(name) ?? index);
    else anchors.set(name, index);
  });
  return events.length > 1 ? new EventNode({ text, events, targets }, 1, 0) : undefined;
}

class EventNode implements SyntaxNode {
  /** `nearOffset` stands in for a value that was left out. */
  constructor(
    private readonly stream: Stream,
    private readonly index: number,
    private readonly nearOffset: number,
  ) {}

  get offset(): number {
    const event = this.stream.events[this.index];
    if (event?.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
    if (event && "start" in event) return event.start;
    if (event?.type !== EVENT_ID.SCALAR || event.valueStart < 0) return this.nearOffset;
    if (event.style === SCALAR_STYLE.PLAIN) return event.valueStart;
    return this.stream.text.lastIndexOf(openers[event.style], event.valueStart - 1);
  }

  get isLeaf(): boolean {
    return !opens(this.stream.events[this.index]);
  }

  spelling(): string | undefined {
    const event = this.stream.events[this.#target];
    return event?.type === EVENT_ID.SCALAR ? getScalarValue(this.stream.text, event) : undefined;
  }

  members(): Member[] {
    const { stream, offset } = this;
    const holder = stream.events[this.#target];
    const members: Member[] = [];
    let key: EventNode | undefined;
    for (let at = this.#target + 1, depth = opens(holder) ? 1 : 0; depth > 0; at++) {
      const event = stream.events[at];
      if (event?.type === EVENT_ID.POP) depth--;
      else if (depth === 1) {
        const node: EventNode = new EventNode(stream, at, key?.offset ?? offset);
        if (holder?.type === EVENT_ID.SEQUENCE) members.push({ value: node });
        else if (key) members.push({ name: key.spelling() ?? "", key, value: node });
        key = key || holder?.type === EVENT_ID.SEQUENCE ? undefined : node;
      }
      if (opens(event)) depth++;
    }
    return members;
  }

  get #target(): number {
    return this.stream.targets.get(this.index) ?? this.index;
  }
}

const openers = {
  [SCALAR_STYLE.SINGLE_QUOTED]: "'",
  [SCALAR_STYLE.DOUBLE_QUOTED]: '"',
  [SCALAR_STYLE.LITERAL_BLOCK]: "|",
  [SCALAR_STYLE.FOLDED_BLOCK]: ">",
};

function opens(event: Event | undefined): boolean {
  return event?.type === EVENT_ID.MAPPING || event?.type === EVENT_ID.SEQUENCE;
}
