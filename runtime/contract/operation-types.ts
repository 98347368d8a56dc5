// Types that turn an entry of openapi-typescript's `operations` into what a handler or a caller sees.

type Values<T> = T[keyof T];
type Or<T, Fallback> = [T] extends [never] ? Fallback : T;
type Having<Content, Type> = Values<{ [K in keyof Content as K extends Type ? K : never]: Content[K] }>;
type IfHaving<Content, Type, Then> = [Extract<keyof Content, Type>] extends [never] ? never : Then;

type JsonType = `${string}/json${string}` | `${string}+json${string}` | "*/*";
type FormType = `application/x-www-form-urlencoded${string}` | `multipart/form-data${string}`;
type TextType = `text/${string}` | `${string}xml` | `${string}xml;${string}`;
type Offered<Content> = Omit<Content, `text/event-stream${string}`>;
/** The generator spells a binary schema under a type of text as `Uint8Array`. */
type Text<Declared> = [Declared] extends [never] ? never : Declared extends Uint8Array ? Uint8Array : string;

/** The body of the preferred media type, as `preferredType` in `media-types.ts` chooses it. */
type Body<Content> = Or<
  Having<Content, JsonType>,
  Or<
    Having<Content, FormType>,
    Or<Text<Having<Offered<Content>, TextType>>, IfHaving<Offered<Content>, string, Uint8Array>>
  >
>;
type BodyOf<Message> = Message extends { content: infer Content } ? Body<Content> : never;

/** Bytes come as one of these, and may be given as either. */
type Bytes = Uint8Array | Blob;
type Writable<Type, Declared> = Type extends JsonType
  ? Declared | (Declared extends Blob ? Bytes : never)
  : Type extends FormType
    ? Declared | Uint8Array
    : Type extends TextType
      ? string | Bytes
      : Bytes;
/** The body of any of a message's media types. */
type AnyBodyOf<Message> = Message extends { content: infer Content }
  ? Values<{ [Type in keyof Offered<Content>]: Writable<Type, Offered<Content>[Type]> }>
  : never;

/** Beside JSON or a form, XML is read into the value of its schema. */
type Read<Type, Content> = Type extends `${string}xml${"" | `;${string}`}`
  ? [Having<Content, JsonType | FormType>, Having<Content, Type>] extends [never, unknown] | [unknown, Uint8Array]
    ? Body<Pick<Content, Type & keyof Content>>
    : Having<Content, Type> extends object
      ? Having<Content, Type>
      : string
  : Body<Pick<Content, Type & keyof Content>>;

/** Each media type of a request with its body. */
export type RequestContent<Op> = Op extends { requestBody?: { content: infer Content } }
  ? Values<{ [Type in keyof Content]: { type: Type; body: Read<Type, Content> } }>
  : never;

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

/** The same for one who gives the answer, and may choose any of its media types. */
export type AnyOutcome<Op> = Op extends { responses: infer Responses }
  ? Values<{
      [Key in keyof Responses]: {
        status: Status<Key, keyof Responses>;
        body: Or<AnyBodyOf<Responses[Key]>, undefined>;
      };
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

export type AnyRequestBody<Op> = Op extends { requestBody: infer Required }
  ? AnyBodyOf<Required>
  : Op extends { requestBody?: infer Optional }
    ? AnyBodyOf<Optional> | undefined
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

/** The types of a WebSocket channel, from the server's side. */
export interface SocketShape {
  parameters: object;
  query: object;
  sent: StreamEvent;
  /** By the message's name. `reply` is `never` where none is declared. */
  received: Record<string, { payload: unknown; reply: StreamEvent }>;
}
