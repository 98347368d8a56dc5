// Types that turn an entry of openapi-typescript's `operations` into what a handler or a caller sees.

type Values<T> = T[keyof T];
type Or<T, Fallback> = [T] extends [never] ? Fallback : T;
type Having<Content, Type> = Values<{ [K in keyof Content as K extends Type ? K : never]: Content[K] }>;
type IfHaving<Content, Type, Then> = [Extract<keyof Content, Type>] extends [never] ? never : Then;

/** The body of the preferred media type, as `preferredType` in `media.ts` chooses it. */
type Body<Content> = Or<
  Having<Content, `${string}/json${string}` | `${string}+json${string}` | "*/*">,
  Or<
    Having<Content, "application/x-www-form-urlencoded" | "multipart/form-data">,
    Or<
      IfHaving<Omit<Content, "text/event-stream">, `text/${string}` | `${string}xml`, string>,
      IfHaving<Omit<Content, "text/event-stream">, string, Uint8Array>
    >
  >
>;
type BodyOf<Message> = Message extends { content: infer Content } ? Body<Content> : never;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;
type Range<Key> = Key extends `${infer Class}XX` ? ToNumber<`${Class}${Digit}${Digit}`> : never;
/** A range yields to the statuses listed beside it, and `default` to both. */
type Status<Key, All> = Key extends number
  ? Key
  : Key extends "default"
    ? Exclude<Range<"2XX" | "3XX" | "4XX" | "5XX">, All | Range<All>>
    : Exclude<Range<Key>, All>;

/** Each declared status with its body, which is `undefined` where none is declared. */
export type Outcome<Op> = Op extends { responses: infer Responses }
  ? Values<{
      [Key in keyof Responses]: { status: Status<Key, keyof Responses>; body: Or<BodyOf<Responses[Key]>, undefined> };
    }>
  : never;

export type ParametersIn<Op, Location extends string> = Op extends { parameters: infer All }
  ? Location extends keyof All
    ? Or<Exclude<All[Location], undefined>, Record<never, never>>
    : never
  : never;

export type RequestBody<Op> = Op extends { requestBody: infer Required }
  ? BodyOf<Required>
  : Op extends { requestBody?: infer Optional }
    ? BodyOf<Optional> | undefined
    : undefined;

/** An operation's other body for status 200, which a request header asks for. */
export interface Variant<Header extends string = string, VariantBody = unknown> {
  header: Header;
  body: VariantBody;
}

/** One Server-Sent Event. `id` is the cookie to resume from. */
export interface StreamEvent<Name extends string = string, Data = unknown> {
  event: Name;
  data: Data;
  id?: string;
}
