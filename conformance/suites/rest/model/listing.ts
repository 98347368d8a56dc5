import { valueAt } from "../../../../common/contract/field-path.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, unwrap } from "../../../../runtime/base/json.js";
import { nextPage, type PageRequest } from "../../../../runtime/client/paging/next-page.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { isSuccess } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { type Caller, label, pathValues } from "../caller.js";
import { judgeAnswer, judgeStatus } from "../judge-answer.js";

export interface Walk {
  pages: JsonObject[][];
  /** Whether it got to the last page. */
  isWhole: boolean;
}

const [maxPages, largePage] = [30, 100];

/** One collection's listing under one parent, read as a client would. */
export class Listing {
  /** The parameter for a page's size, and the sizes that it allows. */
  readonly size: { name: string; small: number; large: number } | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly collection: Collection,
    readonly operation: Operation,
    private readonly parent: { values: unknown[] },
  ) {
    const { reader } = caller.catalog;
    const parameter = operation.parameters.find(
      (each) => each.in === "query" && operation.paging?.size?.includes(each.name),
    );
    const { minimum, maximum, enum: choices = [] } = reader.flat(parameter?.schema);
    const sizes = [2, 3, minimum, 5, 10, 20, 50, largePage, maximum, ...choices]
      .filter((each): each is number => typeof each === "number" && each > 0 && each <= largePage)
      .filter((each) => parameter && [each, String(each)].some((form) => reader.accepts(parameter.schema, form)));
    const [small] = sizes;
    this.size =
      parameter && small !== undefined ? { name: parameter.name, small, large: Math.max(...sizes) } : undefined;
  }

  keyOf(record: JsonObject): string {
    const { id } = this.collection;
    const own = valueAt(record, id.shownAt ?? id.field);
    return typeof own === "string" ? own : toJson(own ?? record);
  }

  /** All that it takes to see the records, in as few pages as there can be. */
  all(query: JsonObject = {}): Promise<Walk> {
    return this.walk(this.size ? { [this.size.name]: this.size.large, ...query } : query);
  }

  async walk(query: JsonObject): Promise<Walk> {
    const { caller, operation } = this;
    const input = caller.input(operation, pathValues(operation, this.parent));
    const pages: JsonObject[][] = [];
    const seen = new Set<string>();
    for (let next: PageRequest | undefined = {}; next;) {
      if (pages.length >= maxPages || next.link !== undefined) return { pages, isWhole: false };
      const request = await caller.request(operation, { ...input, query: { ...input.query, ...query, ...next.query } });
      const reply = await caller.send(
        next.search === undefined
          ? request
          : { ...request, path: request.path.replace(/\?.*|$/s, () => next?.search ?? "") },
      );
      caller.note([
        ...(reply.status >= 500 ? judgeStatus(operation, reply) : []),
        ...judgeAnswer(caller.catalog, operation, reply),
      ]);
      const body = parseJson(reply.text);
      const listed = unwrap(body, getOwn(this.collection.envelopes, operation.name)?.response ?? []) ?? [];
      // Some servers refuse a page past the last.
      if (!isSuccess(reply.status) && next.isCounted) break;
      if (!isSuccess(reply.status) || !Array.isArray(listed))
        throw new NotApplicable(`${label(operation)} answered ${reply.status} with no list`);
      const records = listed.filter(isObject);
      const keys = records.map((record) => this.keyOf(record));
      const isNew = keys.some((key) => !seen.has(key));
      pages.push(records);
      for (const key of keys) seen.add(key);
      // A page of nothing but repeats would come for ever.
      if (keys.length > 0 && !isNew) break;
      const headers = new Headers(Object.entries(reply.headers).map(([name, value]) => [name, String(value)]));
      next = nextPage(
        operation,
        { headers, body },
        { pages: pages.length, records: pages.flat().length, lastKey: keys.at(-1) },
      );
    }
    return { pages, isWhole: true };
  }
}
