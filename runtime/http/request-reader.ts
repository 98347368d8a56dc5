import { roundIntegers } from "../base/exact-json.js";
import type { Contract, Operation } from "../contract/contract.js";
import { bodyKindOf, declaredType, mediaKindOf } from "../contract/media.js";
import { Validator } from "../validation/validator.js";
import { decodeBody, type DecodedBody } from "../wire/decode-body.js";
import { withFilesAsNames } from "../wire/decode-value.js";
import { InvalidRequest, missingFromRequest } from "../wire/http-error.js";
import type { RoutedCall } from "./call.js";
import type { AnyHandlerInput } from "./handler-types.js";
import type { HttpRequest } from "./http-message.js";
import type { Interceptor } from "./interceptor.js";
import { ParametersReader } from "./parameters-reader.js";
import { unpackBody } from "./unpack-body.js";

export const parseRequestBody: Interceptor<RoutedCall> = (call, next) => {
  const { bytes, operation, endpoint, request } = call;
  // An empty text or file is a body too, where its type says that one was meant.
  const isEmptyOnPurpose =
    !bytes && operation.body?.required && /^(text|binary|blob|form)$/.test(endpoint.reader.kindOf(request));
  if (!operation.body || !(bytes ?? isEmptyOnPurpose)) return next(call);
  return endpoint.reader.readBody(bytes ?? Buffer.alloc(0), operation.body, request).then((decoded) => {
    ({ value: call.body, schema: call.bodySchema, type: call.mediaType } = decoded);
    return next(call);
  });
};

export const validateRequest: Interceptor<RoutedCall> = (call, next) => {
  call.input = call.endpoint.reader.validate(call);
  if (call.auth) Object.assign(call.input, { auth: call.auth });
  return next(call);
};

/** For generated handlers, whose types say `number`. It follows validation, which has seen every digit. */
export const roundLongIntegers: Interceptor<RoutedCall> = (call, next) => {
  const { input } = call;
  if (input) {
    roundIntegers([input.path, input.query, input.headers, input.httpCookies, input.content]);
    if (typeof input.body === "bigint") input.body = Number(input.body);
  }
  return next(call);
};

type Body = NonNullable<Operation["body"]>;

/** Turns requests for one operation into validated handler input. */
export class RequestReader {
  readonly #parameters: ParametersReader;

  constructor(
    private readonly operation: Operation,
    private readonly contract: Contract,
    private readonly bodyLimit: number,
  ) {
    this.#parameters = new ParametersReader(operation, contract);
  }

  /** Empty for a request that names no declared media type. */
  kindOf({ headers }: HttpRequest): string {
    const { content = {} } = this.operation.body ?? {};
    const type = headers["content-type"] && declaredType(content, headers["content-type"]);
    return type ? bodyKindOf(type, content[type], this.contract.schemas) : "";
  }

  async readBody(bytes: Buffer, body: Body, { headers }: HttpRequest): Promise<DecodedBody> {
    const { "content-encoding": encoding, "content-type": type } = headers;
    return decodeBody(
      encoding ? await unpackBody(bytes, encoding, this.bodyLimit) : bytes,
      type,
      body,
      this.contract.schemas,
    );
  }

  /** The body's value ahead of its turn. What is wrong with it is told later, after authentication. */
  async peekBody(bytes: Buffer, request: HttpRequest): Promise<unknown> {
    const { body } = this.operation;
    return body && (await this.readBody(bytes, body, request).catch(() => undefined))?.value;
  }

  validate(call: RoutedCall): AnyHandlerInput {
    const { request, body, bodySchema, mediaType, isPartial } = call;
    const { path, query, header: headers, cookie: httpCookies } = this.#parameters.read(call);
    if (bodySchema !== undefined) {
      const validator = Validator.for(this.contract.schemas, isPartial ? "partial" : "request");
      const hasFiles = mediaKindOf(request.headers["content-type"] ?? "") === "multipart";
      const violation = validator.check(bodySchema, hasFiles ? withFilesAsNames(body) : body);
      if (violation) throw new InvalidRequest("body", violation);
    } else if (this.operation.body?.required && !isPartial) {
      throw missingFromRequest("body");
    }
    const content = (mediaType === undefined ? undefined : { type: mediaType, body }) as AnyHandlerInput["content"];
    return { path, query, headers, httpCookies, body, content, request: (request.native ?? request) as HttpRequest };
  }
}
