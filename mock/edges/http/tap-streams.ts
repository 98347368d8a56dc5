import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { routeOf } from "../../world/faults.js";
import type { OpenStreams, StreamSource, Tap } from "../../world/open-streams.js";
import { withoutSecrets } from "../../world/request-log.js";
import { tappedSink } from "../../world/tapped-sink.js";
import { callers } from "./caller.js";

/** No stream gave it, so each treats it as it does a cookie that is too old. */
export const expiredCookie = "expired";
const maxTimerMs = 2 ** 31 - 1;

/** Puts each stream among the open ones, where faults and the expiry of its token can reach it. */
export function tapStreams(streams: OpenStreams): Interceptor<RoutedCall> {
  return (call, next) => {
    const { stream, operation, request } = call;
    if (!stream) return next(call);
    const { channel, signal, cut } = stream;
    const tap = tapRequest(streams, request, { names: [channel.name, routeOf(operation)], signal, cut });
    if (stream.cookie !== undefined && tap.expiresCookie()) stream.cookie = expiredCookie;
    stream.sinkWrappers.push((sink) => tappedSink(sink, tap));
    return next(call);
  };
}

export function tapRequest(streams: OpenStreams, request: HttpRequest, source: Omit<StreamSource, "url">): Tap {
  const { signal, cut } = source;
  const tap = streams.open({ ...source, url: withoutSecrets(request.originalUrl) });
  const { expiresAt } = callers.get(request) ?? {};
  if (expiresAt !== undefined && !signal.aborted) {
    const timer = setTimeout(cut, Math.min(expiresAt - Date.now(), maxTimerMs)).unref();
    signal.addEventListener("abort", () => clearTimeout(timer));
  }
  return tap;
}
