import type { Channel } from "./channel.js";
import type { Collection, FieldPath } from "./collection.js";
import type { Schema } from "./schema.js";

export * from "./channel.js";
export * from "./collection.js";

/** Each has a line in the registries of `generator`, `mock` and `conformance`, which the compiler insists on. */
export type DialectName = "subman" | "semp" | "ditto" | "rest";

export type ApiName = "config" | "monitor" | "action";
/** What comes between the base path and the paths of each API: `/config`, or nothing for one alone. */
export type Apis = Partial<Record<ApiName, string>>;

/** Everything that an API's documents say, as plain JSON. All code past the generator reads only this. */
export interface Contract {
  /** Which of the optional fields were worked out. Absent in what the first release generated: see `upgradeContract`. */
  revision?: number;
  title: string;
  version: string;
  dialect: DialectName;
  /** Server URLs, with their variables filled in. */
  servers: string[];
  /** What precedes every path: empty, or such as `/api/v3`. */
  basePath: string;
  /** What else may precede them, since the server's URL has variables. `{}` is any text within a segment. */
  otherBasePaths?: string[];
  /** Where several APIs show the same records. They share the collections, whose paths have no prefix. */
  apis?: Apis;
  operations: Operation[];
  channels: Channel[];
  /** The OpenAPI webhooks and callbacks. Their names are distinct from those of the channels. */
  webhooks?: Channel[];
  /** The resource tree, parents first. */
  collections: Collection[];
  /** The targets of every `$ref`, which all read `#/components/schemas/<name>`. */
  schemas: Record<string, Schema>;
  securitySchemes: Record<string, SecurityScheme>;
}

export interface Operation {
  /** The name of its handler and client method. */
  name: string;
  /** Its key in the generated `operations` type. */
  operationId: string;
  /** In upper case. */
  method: string;
  path: string;
  /** The path as the document has it, where that goes on with a query or a fragment. */
  pathKey?: string;
  /** What those ask of a request. They tell it from other operations of the same method and path. */
  conditions?: Condition[];
  summary?: string;
  deprecated?: boolean;
  parameters: Parameter[];
  /** `encoding` is by media type, and then by the field of the form. */
  body?: { required: boolean; content: Content; encoding?: Record<string, Record<string, FieldEncoding>> };
  /** By status, range (`2XX`) or `default`. */
  responses: Record<string, ResponseSpec>;
  /** Another JSON body for status 200, given when a boolean request header is true. */
  variant?: { header: string; schema: Schema };
  /** Present on a listing that comes in pages. */
  paging?: Paging;
  /** A listing's query parameters that select records. */
  filters?: Record<string, Filter>;
  /** How a listing is ordered. */
  sort?: Sorting;
  /** Where in the record each of these query parameters or fields of the body goes, if not under its own name. */
  inputs?: Record<FieldPath, FieldPath[]>;
  /** The field of the record that each of these fields of the answer shows. */
  outputs?: Record<FieldPath, FieldPath>;
  /** The header whose value makes a repeated request count only once. */
  idempotencyKey?: string;
  /** Whether a GET's answer has an `ETag`, and `If-Match` and `If-None-Match` are honoured. */
  isConditional?: boolean;
  /** Set where its one path parameter is a whole resource name, which clients send with its slashes. */
  takesName?: boolean;
  /** Set on a GET that may change data. */
  isUnsafe?: boolean;
  /** Set on a PUT that leaves the fields that it does not give as they are. */
  merges?: boolean;
  /** Whether a write to an unknown id creates the record. */
  createsIfMissing?: boolean;
  /** Alternatives, each mapping scheme names to scopes. */
  security: Record<string, string[]>[];
}

/** The lists name query parameters, or fields of a POST's body. The first that a request gives counts. */
export interface Paging {
  size?: string[];
  offset?: string[];
  page?: string[];
  /** They hold a page's token, or the id of the record that the page comes after, or before. */
  after?: string[];
  before?: string[];
  /** 1 by default. */
  firstPage?: number;
  /** The offset of the first record. 0 by default. */
  firstOffset?: number;
  /** For a request that gives no size. */
  defaultSize?: number;
  maxSize?: number;
  /** Present where the client can walk the pages. `next` and `records` are the keys that lead to them in a page. */
  cursor?: { parameter: string; next: string[]; records: string[] };
}

/** The field that must have the parameter's value, or a rule that says more. */
export type Filter = FieldPath | FilterRule;

/** `selector` takes `a=b,c!=d` or a JSON map. With `lift`, the `default` holds unless the parameter is true. */
export const filterMatches = ["gt", "gte", "lt", "lte", "not", "prefix", "contains", "selector", "lift"] as const;

export interface FilterRule {
  /** Absent where the value names the fields itself, or is looked for in all. */
  field?: FieldPath;
  /** With none, the values must be equal. */
  match?: (typeof filterMatches)[number];
  /** Values, such as `all`, that select every record. */
  any?: string[];
  /** For a request that gives no value. */
  default?: string;
}

/** `by` and `order` name parameters. `default` is for a request that gives none: `name`, `-name`, or `-` for newest first. */
export interface Sorting {
  by?: string[];
  order?: string[];
  default?: string;
}

/** `next` and `previous` are objects that are only there when such a page is. */
export const pageFills = [
  ...(["total", "count", "remaining", "hasMore", "isLast", "page", "pages", "size", "offset"] as const),
  ...(["nextToken", "nextUrl", "nextPage", "nextOffset", "previousToken", "previousUrl", "previousPage"] as const),
  ...([
    "selfUrl",
    "firstUrl",
    "lastUrl",
    "links",
    "firstId",
    "lastId",
    "listKey",
    "version",
    "next",
    "previous",
  ] as const),
];
export type PageFill = (typeof pageFills)[number];

/**
 * What a server puts in a header, in a field beside the records, or in an error body. `request` is each field of the
 * request's body that the object there has too, and `path.NAME` is a parameter.
 */
export type Fill = PageFill | "id" | "success" | "message" | "status" | "request" | `path.${string}`;

export interface Condition {
  in: "query" | "header";
  name: string;
  /** Any, when it is absent. */
  value?: string;
  /** The path parameter that it holds, as in `?id={id}`. */
  parameter?: string;
}

/** With a `style`, the field is written as a query parameter would be. */
export interface FieldEncoding extends Pick<Parameter, "style" | "explode" | "innerStyles"> {
  contentType?: string;
}

export type ParameterLocation = "path" | "query" | "header" | "cookie";

export interface Parameter {
  name: string;
  in: ParameterLocation;
  required?: boolean;
  schema: Schema;
  /**
   * Absent when it is the location's default. `json` stands for a parameter with JSON `content`, and `pointer` for one
   * that is the rest of the path, slashes and all.
   */
  style?: string;
  explode?: boolean;
  /** The styles of the lists inside a list, from the outside in. Without one, an inner list is JSON. */
  innerStyles?: string[];
  allowEmptyValue?: boolean;
  example?: unknown;
}

/** Schemas by media type. */
export type Content = Record<string, Schema>;

export interface ResponseSpec {
  content: Content;
  headers?: Parameter[];
  /** By JSON Pointer into the body, or by the name of a header. */
  fills?: Record<string, Fill>;
  /** By media type, then by name. They are unchecked, so validate one before using it. */
  examples?: Record<string, Record<string, unknown>>;
  links?: Link[];
  /** On an error response, in generated code. */
  template?: ErrorTemplate;
}

/** What a generated server makes its refusals from. The response's `fills` say where the message and status go. */
export interface ErrorTemplate {
  /** The media type. */
  type: string;
  /** A valid body. Absent for plain text. */
  body?: unknown;
  /** By JSON Pointer, what else differs from one refusal to the next. `statusName` is such as `not_found`. */
  fills?: Record<string, "statusName" | "time" | "uuid">;
}

/** An OpenAPI link: the name of an operation, and for some of its parameters a JSON Pointer into this answer's body. */
export interface Link {
  operation: string;
  parameters: Record<string, string>;
}

export interface Security {
  /** Alternatives, each mapping scheme names to scopes. */
  requirements: Record<string, string[]>[];
  schemes: Record<string, SecurityScheme>;
}

export interface SecurityScheme {
  type: string;
  scheme?: string;
  in?: string;
  name?: string;
}
