import { compilePattern } from "../../../runtime/validation/pattern.js";
import { diffLimits } from "../diff-limits.js";

/** With neither `character` nor `anchor`, it leads on at once. With no `next`, the pattern has matched. */
interface State {
  character?: RegExp;
  anchor?: string;
  next: number[];
}

/** Adds the states of a piece of a pattern that leads to `next`, and gives the first of them. */
type Piece = (next: number) => number;

const tokens =
  /\((?:\?(?::|<[=!]|<\w+>|.))?|\[(?:\\[^]|[^\\\]])*\]|\\(?:u\{\w+\}|u\w{4}|x\w\w|c\w|[^])|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/gu;
/** Lookarounds, flags, word boundaries, backreferences and Unicode properties. */
const beyondAutomata = /^(\(\?(?!:|<\w)|\\[bBk1-9])|\\[pP]/;

class Unsupported extends Error {}

/** A regular expression as a machine that reads one character at a time. A place in it is a sorted list of states. */
export class PatternAutomaton {
  readonly characters = new Map<string, RegExp>();
  readonly #states: State[] = [{ next: [] }];
  readonly #first: number;

  /** Undefined for a pattern that is too large, or not regular. */
  static of(pattern: string): PatternAutomaton | undefined {
    try {
      return new PatternAutomaton(pattern);
    } catch (error) {
      if (error instanceof Unsupported || error instanceof SyntaxError) return undefined;
      throw error;
    }
  }

  private constructor(private readonly pattern: string) {
    const all = pattern.match(tokens) ?? [];
    if (all.length > diffLimits.patternTokens || all.some((token) => beyondAutomata.test(token)))
      throw new Unsupported();
    this.#first = this.#choice(all.reverse())(0);
  }

  get start(): number[] {
    return this.#reach([this.#first], "^");
  }

  /** A pattern may match anywhere, so it starts again at each character, and stays matched. */
  after(place: number[], character: string): number[] {
    if (place[0] === 0) return [0];
    const moved = place.flatMap((index) =>
      this.#states[index]?.character?.test(character) ? this.#states[index].next : [],
    );
    return this.#reach([...moved, this.#first], "");
  }

  matchesAt(place: number[], isEmpty: boolean): boolean {
    return this.#reach(place, isEmpty ? "^$" : "$")[0] === 0;
  }

  #reach(from: number[], anchors: string): number[] {
    const reached = new Set(from);
    for (const index of reached) {
      const { character, anchor = "", next = [] } = this.#states[index] ?? {};
      if (!character && anchors.includes(anchor)) for (const each of next) reached.add(each);
    }
    return reached.has(0) ? [0] : [...reached].sort((a, b) => a - b);
  }

  #add(state: State): number {
    if (this.#states.length >= diffLimits.patternStates) throw new Unsupported();
    return this.#states.push(state) - 1;
  }

  /** Takes tokens off the end of `rest`, up to a closing bracket. */
  #choice(rest: string[]): Piece {
    const branches: Piece[][] = [[]];
    for (let token = rest.pop(); token !== undefined && token !== ")"; token = rest.pop()) {
      if (token === "|") branches.push([]);
      else
        branches.at(-1)?.push(this.#repeated(token.startsWith("(") ? this.#choice(rest) : this.#single(token), rest));
    }
    return (next) =>
      this.#add({ next: branches.map((pieces) => pieces.reduceRight((after, piece) => piece(after), next)) });
  }

  #single(token: string): Piece {
    if (token === "^" || token === "$") return (next) => this.#add({ anchor: token, next: [next] });
    const character = this.characters.get(token) ?? new RegExp(`^(?:${token})$`, compilePattern(this.pattern).flags);
    this.characters.set(token, character);
    return (next) => this.#add({ character, next: [next] });
  }

  #repeated(piece: Piece, rest: string[]): Piece {
    const [quantifier, sign, from, comma, to] = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})\??$/.exec(rest.at(-1) ?? "") ?? [];
    if (quantifier === undefined) return piece;
    rest.pop();
    const least = sign ? Number(sign === "+") : Number(from);
    const most = sign === "?" ? 1 : comma === "" ? least : to ? Number(to) : Infinity;
    return (next) => {
      let first = next;
      if (most === Infinity) {
        const loop: State = { next: [next] };
        first = this.#add(loop);
        loop.next.push(piece(first));
      } else for (let count = least; count < most; count++) first = this.#add({ next: [piece(first), next] });
      for (let count = 0; count < least; count++) first = piece(first);
      return first;
    };
  }
}
