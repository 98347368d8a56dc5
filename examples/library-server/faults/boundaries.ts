import type { Schema } from "../core/document.js";
import type { Call } from "../core/exchange.js";
import type { Fields } from "../core/json.js";
import type { Fault, Faults } from "./fault.js";

/** The server validates a field, such as `Member.email`, with other keywords than the contract's. */
function limit(place: string, keywords: Schema): Fault {
  return {
    misread({ components }) {
      const [name = "", ...fields] = place.split(".");
      const schema = fields.reduce((parent, field) => parent?.properties?.[field], components.schemas[name]);
      if (!schema) throw new Error(`The contract has no ${place}.`);
      Object.assign(schema, keywords);
    },
  };
}

function pageLimit(keywords: Schema): Fault {
  return { misread: ({ components }) => void Object.assign(components.parameters.limit?.schema ?? {}, keywords) };
}

function crash(operation: string, message: string, when: (call: Call) => boolean): Fault {
  return {
    handlers: {
      [operation]: (call, sound) => {
        if (when(call)) throw new Error(message);
        return sound(call);
      },
    },
  };
}

export const validRefused = {
  "longest-text-refused": limit("BookInput.title", { maxLength: 119 }),
  "shortest-text-refused": limit("Member.password", { minLength: 9 }),
  "maximum-refused": limit("BookInput.copies", { maximum: 98 }),
  "minimum-refused": limit("Loan.days", { minimum: 2 }),
  "fullest-array-refused": limit("BookInput.tags", { maxItems: 4 }),
  "largest-page-refused": pageLimit({ maximum: 49 }),
} satisfies Faults;

export const invalidAccepted = {
  "too-long-text-accepted": limit("Member.fullName", { maxLength: 81 }),
  "too-short-text-accepted": limit("Branch.address.city", { minLength: 0 }),
  "above-maximum-accepted": limit("LoanPatch.days", { maximum: 61 }),
  "below-minimum-accepted": limit("BookInput.copies", { minimum: 0 }),
  "exclusive-minimum-accepted": limit("BookInput.price", { exclusiveMinimum: undefined, minimum: 0 }),
  "too-many-items-accepted": limit("BookPatch.tags", { maxItems: 6 }),
  "repeated-items-accepted": limit("Branch.openOn", { uniqueItems: false }),
  "too-many-properties-accepted": limit("Branch.labels", { maxProperties: 5 }),
  "non-multiple-accepted": limit("Branch.seats", { multipleOf: 1 }),
  "pattern-unchecked": limit("Branch.address.postcode", { pattern: undefined }),
  "enum-unchecked": limit("Tier", { enum: undefined }),
  "required-unchecked": limit("BookInput", { required: ["title"] }),
  "unknown-field-accepted": limit("BookInput", { additionalProperties: true }),
} satisfies Faults;

export const crashes = {
  "crash-on-null": crash("createMember", "Cannot read properties of null", ({ body }) => body.phone === null),
  "crash-on-unicode": crash("createBook", "Incorrect string value for column 'title'", ({ body }) =>
    /[\u{10000}-\u{10ffff}]/u.test(String(body.title)),
  ),
  "crash-on-empty-array": crash(
    "createBook",
    "Syntax error near 'VALUES ()'",
    ({ body }) => Array.isArray(body.tags) && body.tags.length === 0,
  ),
  "crash-on-large-integer": crash("createBook", "Integer out of range", ({ body }) => Number(body.barcode) >= 2 ** 31),
  "crash-on-enum-value": crash("createBook", "No shelf for this genre", ({ body }) => body.genre === "poetry"),
  "crash-on-union-branch": crash(
    "replaceBook",
    "Column 'pages' cannot be null",
    ({ body }) => (body.edition as Fields | undefined)?.kind === "audio",
  ),
  "crash-on-only-required": crash("createBranch", "Nothing to insert into branch_details", ({ body }) =>
    Object.keys(body).every((field) => field === "name"),
  ),
  "crash-on-all-fields": crash("createMember", "Too many bound values", ({ body }) => Object.keys(body).length === 8),
  "crash-on-empty-patch": crash("updateBook", "Syntax error near 'SET WHERE'", ({ body }) => !Object.keys(body).length),
  "crash-on-filter-value": crash("listMembers", "Unknown tier", ({ query }) => query.tier === "senior"),
} satisfies Faults;

/** No boundary leads to these. */
export const rareCrashes = {
  "crash-on-rare-pair": crash(
    "createBook",
    "No bulk rate for this genre",
    ({ body }) =>
      ["history", "travel"].includes(String(body.genre)) && Number(body.copies) > 55 && Number(body.copies) < 95,
  ),
} satisfies Faults;
