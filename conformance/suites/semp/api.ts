import { roundIntegers } from "../../../runtime/base/exact-json.js";
import { isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import type { ApiName } from "../../../runtime/contract/contract.js";
import { CannotRun } from "../../results/verdicts.js";
import type { Session } from "../../runner/session.js";
import { contentOf, type Request } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { Answer, demand } from "./answer.js";
import { flawsOf, habits } from "./envelope.js";
import { idOf, type Model } from "./model.js";
import { codes, rules } from "./rules.js";
import { type Query, queryText } from "./uris.js";

export const overrideHeader = "x-http-method-override";

type Options = Omit<Request, "method" | "path"> & { query?: Query };

/** Pages may be empty, so a few objects can take many. */
const pageLimit = 500;
const unavailable = [401, 503, 529];

/** One check's requests to one of the three APIs. Every response's envelope is judged. */
export class Api {
  constructor(
    readonly name: ApiName,
    private readonly model: Model,
    private readonly session: Session,
    /** Whether a flaw in an envelope counts against this check, and not against the server at large. */
    private readonly isAboutEnvelopes: boolean,
  ) {}

  /** The path as the connection and the ledger take it. */
  address(path: string): string {
    return (this.model.contract.apis?.[this.name] ?? "") + path;
  }

  /** `path` may come with a query of the server's own making. */
  async send(method: string, path: string, { query = {}, ...options }: Options = {}): Promise<Answer> {
    const { scope } = this.model;
    // At the top level, it is the body that says which object a POST is for.
    const isNewScope = method === "POST" && path === scope?.path;
    const idIn = (object: unknown): string => (scope && isObject(object) ? idOf(scope, object) : "");
    const touches = isNewScope ? [this.address(`${path}/${idIn(options.body)}`)] : undefined;
    const request = { ...options, method, path: this.address(path) + queryText(query), touches };
    const reply = await this.session.send(request);
    // The checks compare with the contract's defaults and limits, which are rounded.
    const parsed = roundIntegers(parseJson(reply.text));
    const body = isObject(parsed) ? parsed : {};
    if (isNewScope && reply.status === 200)
      await this.session.ledger.follow(this.address(path), [idIn(options.body), idIn(body.data)]);
    const content = contentOf(request);
    const label = `${method} ${request.path}${content === undefined ? "" : ` ${preview(options.body ?? content)}`}`;
    const answer = new Answer(label, reply, body);
    if (unavailable.includes(reply.status) || answer.code === codes.unauthorized) {
      const advice = reply.status < 500 ? ". Give credentials that allow it with -H, or use --read-only" : "";
      throw new CannotRun(`${label}: ${answer.outcome}${advice}`);
    }
    const methods: [string, string] = [options.headers?.[overrideHeader] ?? method, method];
    const exchange = { api: this.name, methods, path: path.replace(/\?.*/, ""), query, reply, body };
    for (const [habit, actual] of flawsOf(this.model, exchange)) {
      const details = { rule: habits[habit], expected: `the ${reply.status} to ${label} to keep this rule`, actual };
      if (this.isAboutEnvelopes) this.session.note(details);
      else this.session.remark(`contract/${habit}`, details);
    }
    demand(reply.status < 500, `${label} to answer 200 or 400`, answer.outcome, rules.status);
    return answer;
  }

  get(path: string, query?: Query): Promise<Answer> {
    return this.send("GET", path, { query });
  }

  write(method: string, path: string, body: JsonObject, query?: Query): Promise<Answer> {
    return this.send(method, path, { body, query });
  }

  delete(path: string): Promise<Answer> {
    return this.send("DELETE", path);
  }

  /** The query is sent again with each cursor, since nothing confirms that the server keeps it. */
  async *pages(path: string, query: Query = {}): AsyncGenerator<Answer> {
    let cursor: string | undefined;
    for (let count = 0; count < pageLimit; count += 1) {
      const page = (await this.get(path, { ...query, cursor })).ok();
      const paging = pagingOf(page);
      yield page;
      if (!paging) return;
      cursor = paging.cursorQuery;
    }
    demand(false, `the pages of ${path} to end`, `there were more than ${pageLimit}`, rules.paging);
  }

  async list(path: string, query?: Query): Promise<JsonObject[]> {
    const objects = [];
    for await (const page of this.pages(path, query)) objects.push(...page.objects);
    return objects;
  }
}

export function pagingOf({
  meta: { paging },
  label,
}: Answer): { cursorQuery: string; nextPageUri: string } | undefined {
  if (paging === undefined) return undefined;
  const { cursorQuery, nextPageUri } = isObject(paging) ? paging : ({} as JsonObject);
  const expected = `meta.paging in the answer to ${label} to have cursorQuery and nextPageUri`;
  const isWhole = [cursorQuery, nextPageUri].every((each) => typeof each === "string" && each !== "");
  demand(isWhole, expected, `it is ${preview(paging)}`, rules.paging);
  return { cursorQuery: String(cursorQuery), nextPageUri: String(nextPageUri) };
}
