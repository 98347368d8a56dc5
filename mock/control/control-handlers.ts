import { InputError } from "../../common/input/input-error.js";
import { decodeText } from "../../common/input/read-text.js";
import { mapValues, preview } from "../../runtime/base/json.js";
import { type HttpRequest, originOf } from "../../runtime/http/http-message.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { withStatuses } from "../dialects/dialect.js";
import { FixturesText } from "../state/fixtures/open-fixtures.js";
import { LdapError, resultCodes } from "../state/ldap/codec/ldap-error.js";
import type { Fault } from "../world/world-types.js";
import type { Control } from "./control.js";
import type { ControlHandlers } from "./control-handler-types.js";
import type { ControlRoutesOptions } from "./control-routes.js";
import { contractHandlers } from "./contract/contract-handlers.js";
import { directoryHandlers } from "./directory-handlers.js";
import { tokenHandler } from "./token-handler.js";

const done = { status: 204 } as const;

/** `specs/control/openapi.yaml` */
export function controlHandlers(control: Control, { urls, sandboxes, auth }: ControlRoutesOptions): object {
  const { accounts } = control;
  const addressOf = (id: string, request: HttpRequest): { id: string; url: string; controlUrl: string } => {
    const root = originOf(request) + sandboxes.prefixOf(id);
    return { id, url: root + control.contract.basePath, controlUrl: `${root}/_livespec` };
  };
  const handlers: ControlHandlers = {
    ...directoryHandlers(control),
    ...contractHandlers(control, auth === true),
    health: () => ({ status: 200, body: { status: "ok" } }),
    about: () => {
      const { title, dialect, operations } = control.contract;
      const served = control.world.events.channels.filter(({ stream, transports }) => stream ?? transports);
      const channels = served
        .filter(({ transports, messages }) => transports ?? messages.some(({ bindings }) => bindings))
        .map(({ name, address, messages }) => ({ name, address, messages: messages.map(({ event }) => event) }));
      const streams = served.map(({ name }) => name);
      return {
        status: 200,
        body: { title, dialect, ...urls(), operations: operations.map(({ name }) => name), streams, channels },
      };
    },
    reset: () => control.reset().then(() => done),
    dump: () => ({ status: 200, body: control.dump() }),
    load: ({ body }) => control.load(fixturesIn(body)).then(() => done),
    add: ({ body }) => control.add(fixturesIn(body)).then(() => done),
    move: async ({ body }) => ({ status: 200, body: { path: await control.move(body.path, body) } }),
    emit: ({ body }) => ({ status: 200, body: control.emit(body) }),
    requests: ({ query }) => ({ status: 200, body: control.requests(query) }),
    sandboxes: ({ request }) => ({ status: 200, body: sandboxes.ids().map((id) => addressOf(id, request)) }),
    createSandbox: ({ request }) => {
      const body = addressOf(sandboxes.create(), request);
      return { status: 201, body, headers: { location: `/_livespec/sandboxes/${body.id}` } };
    },
    endSandbox: ({ path: { id } }) => {
      if (sandboxes.end(id)) return done;
      throw new HttpError(404, `There is no sandbox ${preview(id)}`);
    },
    actions: () => ({ status: 200, body: control.actions() }),
    streams: () => ({ status: 200, body: control.streams() }),
    cutStream: ({ path: { id } }) => {
      if (control.cutStream(id)) return done;
      throw new HttpError(404, `No stream with the id ${id} is open`);
    },
    faults: () => ({ status: 200, body: control.faults() }),
    addFault: ({ body }) => ({ status: 201, body: control.addFault(body as Fault) }),
    clearFaults: () => (control.clearFaults(), done),
    clearFault: ({ path: { id } }) => (control.clearFaults(id), done),
    jwks: () => ({ status: 200, body: { keys: [accounts.issuer.publicJwk] } }),
    token: tokenHandler(control),
  };
  return mapValues(handlers as unknown as Record<string, (input: unknown) => unknown>, (handle) =>
    withStatuses(async (input) => {
      try {
        return await handle(input);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof LdapError)) throw error;
        throw new HttpError(
          error instanceof LdapError && error.code === resultCodes.noSuchObject ? 404 : 400,
          error.message,
        );
      }
    }),
  );
}

function fixturesIn(body: string | Uint8Array): FixturesText {
  return new FixturesText("body", decodeText(Buffer.from(body), "body"));
}
