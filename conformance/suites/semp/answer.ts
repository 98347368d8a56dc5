import { isDeepStrictEqual } from "node:util";
import { isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import type { Rule } from "../../results/report.js";
import { Deviation } from "../../results/verdicts.js";
import type { Reply } from "../../wire/connection.js";

const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** A response, read leniently: its envelope has been judged already. */
export class Answer {
  constructor(
    /** The request, in a line. */
    readonly label: string,
    readonly reply: Reply,
    readonly body: JsonObject,
  ) {}

  get isOk(): boolean {
    return this.reply.status === 200;
  }

  get meta(): JsonObject {
    return objectIn(this.body.meta);
  }

  get code(): unknown {
    return objectIn(this.meta.error).code;
  }

  get object(): JsonObject {
    return objectIn(this.body.data);
  }

  get objects(): JsonObject[] {
    return Array.isArray(this.body.data) ? this.body.data.filter(isObject) : [];
  }

  get outcome(): string {
    const { error } = this.meta;
    const detail = isObject(error) ? `, code ${preview(error.code)}: ${preview(error.description)}` : "";
    return `it answered ${this.reply.status}${detail}`;
  }

  ok(rule?: Rule): this {
    demand(this.isOk, `${this.label} to answer 200`, this.outcome, rule);
    return this;
  }

  /** With no code where the rules give none, or none that is confirmed. */
  refused(code?: number, rule?: Rule): void {
    const holds = this.reply.status === 400 && (code === undefined || this.code === code);
    demand(holds, `${this.label} to answer 400${code === undefined ? "" : `, code ${code}`}`, this.outcome, rule);
  }

  /** For a request that HTTP itself has a status for, such as 405 or 415. */
  declined(): void {
    const { status } = this.reply;
    demand(status >= 400 && status < 500, `${this.label} to be refused`, this.outcome);
  }

  /** The object has these values, and perhaps more. */
  shows(values: JsonObject, rule?: Rule): this {
    this.ok(rule);
    for (const [name, value] of Object.entries(values))
      demandSame(this.object[name], value, `${name} in the answer to ${this.label}`, rule);
    return this;
  }

  /** The object has these values and no more. */
  showsOnly(values: JsonObject, rule?: Rule): this {
    return this.shows(
      { ...Object.fromEntries(Object.keys(this.object).map((name) => [name, undefined])), ...values },
      rule,
    );
  }
}

export function demand(holds: boolean, expected: string, actual: string, rule?: Rule): void {
  if (!holds) throw new Deviation({ expected, actual, rule });
}

export function demandSame(actual: unknown, expected: unknown, subject: string, rule?: Rule): void {
  if (isDeepStrictEqual(actual, expected)) return;
  const spell = (value: unknown): string => (value === undefined ? "absent" : preview(value));
  throw new Deviation({ expected: `${subject} to be ${spell(expected)}`, actual: `it is ${spell(actual)}`, rule });
}

/** Each once, in any order. */
export function demandMembers(actual: string[], expected: string[], subject: string, rule?: Rule): void {
  const problems = [
    ...expected.filter((each) => !actual.includes(each)).map((each) => `${each} is missing`),
    ...actual.filter((each) => !expected.includes(each)).map((each) => `${each} is there too`),
    ...actual.filter((each, index) => actual.indexOf(each) < index).map((each) => `${each} is repeated`),
  ];
  const wanted = `${subject} to give exactly ${preview(expected)}`;
  demand(problems.length === 0, wanted, problems.slice(0, 3).join(", "), rule);
}
