import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { admits } from "../core/access.js";
import { loadDocument } from "../core/document.js";
import { Refusal, type Answer, type Handlers } from "../core/exchange.js";
import { stringify } from "../core/json.js";
import type { Library } from "../core/library.js";
import { createRouter } from "../core/routes.js";
import { Validator } from "../core/validation.js";
import type { Fault } from "../faults/fault.js";
import { bookHandlers } from "../handlers/books.js";
import { branchHandlers } from "../handlers/branches.js";
import { loanHandlers } from "../handlers/loans.js";
import { memberHandlers } from "../handlers/members.js";
import type { Feed } from "./feed.js";
import { streamHandlers } from "./streams.js";

export function createListener(library: Library, feed: Feed, fault: Fault): RequestListener {
  const document = loadDocument();
  fault.misread?.(document);
  const route = createRouter(document);
  const validator = new Validator();
  const streams = streamHandlers(library, feed);
  const handlers: Handlers = {
    getHealth: () => ({ status: 200, body: { status: "up" } }),
    ...memberHandlers(library),
    ...branchHandlers(library),
    ...bookHandlers(library),
    ...loanHandlers(library),
  };

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = "GET", url = "/", headers } = request;
    const sent = await text(request);
    const { pathname, searchParams } = new URL(url, "http://library");
    const { operation, path } = route(method, pathname);
    const id = operation.operationId;
    const schemes = (operation.security ?? document.security).flatMap((each) => Object.keys(each));
    if (!schemes.every((scheme) => admits(scheme, headers)) && !fault.admit?.(id, headers))
      throw new Refusal(401, "The credential is missing or wrong.");
    const query = validator.query(operation, searchParams);
    const call = { path, headers, query, body: {} };
    try {
      call.body = validator.body(operation, sent);
    } catch (error) {
      fault.refused?.(id, path, library);
      throw error;
    }
    const handler = handlers[id];
    if (handler) send(response, fault.handlers?.[id]?.(call, handler, library) ?? handler(call));
    else streams[id]?.(call, response);
  }

  return (request, response) => {
    serve(request, response).catch((error: unknown) => {
      const status = error instanceof Refusal ? error.status : 500;
      send(response, { status, body: { status, detail: error instanceof Error ? error.message : "Unknown error" } });
    });
  };
}

function send(response: ServerResponse, { status, location, body }: Answer): void {
  response.statusCode = status;
  if (location) response.setHeader("location", location);
  if (body === undefined) return void response.end();
  response.setHeader("content-type", status < 400 ? "application/json; charset=utf-8" : "application/problem+json");
  response.end(stringify(body));
}
