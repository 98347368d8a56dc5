import type { HttpResponse } from "./http-message.js";

export type Next<Input> = (input: Input) => Promise<HttpResponse>;

/** One step around a request. It answers, refuses by throwing an `HttpError`, or calls `next` and may change its answer. */
export type Interceptor<Input> = (input: Input, next: Next<Input>) => Promise<HttpResponse>;

/** The first interceptor is the outermost. One that is switched off may be left in the list as undefined. */
export function compose<Input>(
  interceptors: readonly (Interceptor<Input> | undefined)[],
  last: Next<Input>,
): Next<Input> {
  return interceptors.reduceRight<Next<Input>>(
    (next, interceptor) => (interceptor ? (input) => interceptor(input, next) : next),
    last,
  );
}
