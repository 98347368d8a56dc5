// Compiled by types.test.ts, never run. tsc fails on any expected error that does not occur.
import { type Client, type components, createMirror, type Handlers, type paths, startMock } from "livespec/subman";

declare const all: Handlers;
declare const allButOne: Omit<Handlers, "deleteRealm">;
declare const client: Client;
const is = <T>(value: T) => value;

is<Handlers>({ ...all, getRealm: ({ path }) => ({ status: 200, body: { id: path.realmId } }) });
is<Handlers["getRealm"]>(async () => ({ status: 404, body: { error_msg: "No" } }));
is<Handlers["getRealm"]>(() => ({ status: 200, variant: "x-permissions", body: { "/a": ["read"] } }));
is<Handlers["getClientPortStag"]>(({ path }) => ({ status: 200, body: { id: path.svlan.toFixed() } }));
is<components["schemas"]["Realm"]>(is<paths["/realm"]["get"]["responses"][200]["content"]["application/json"]>([])[0]);

// @ts-expect-error a handler is missing
is<Handlers>(allButOne);
// @ts-expect-error the status is not declared
is<Handlers["getRealm"]>(() => ({ status: 418, body: { id: "a" } }));
// @ts-expect-error the body has the wrong type
is<Handlers["getRealm"]>(() => ({ status: 200, body: { id: 1 } }));
// @ts-expect-error the body lacks a field
is<Handlers["getRealm"]>(() => ({ status: 200, body: {} }));
// @ts-expect-error the body is another status's
is<Handlers["getRealm"]>(() => ({ status: 404, body: { id: "a" } }));
// @ts-expect-error the body is missing
is<Handlers["getRealm"]>(() => ({ status: 200 }));
// @ts-expect-error the parameter is another operation's
is<Handlers["getRealm"]>(({ path }) => ({ status: 200, body: { id: path.serviceId } }));

is<Handlers["receiveRealmStream"]>(async function* ({ cookie, signal }) {
  if (!signal.aborted) yield { event: "ready", id: cookie, data: {} };
});
// @ts-expect-error the event is not declared
is<Handlers["receiveRealmStream"]>(async function* () {
  yield { event: "done", data: {} };
});

for await (const { event, data } of client.receiveRealmSubscriberStream({ path: { realmId: "a" } })) {
  if (event !== "entry") continue;
  if (data.syncOp !== "delete") is<"enabled" | "disabled" | "suspended">(data.body.serviceStatus);
  // @ts-expect-error a delete has no record fields
  else is(data.body.serviceStatus);
}
is<string | undefined>([...createMirror(client.receiveRealmStream()).records.values()][0].description);

const realm = await client.getRealm({ path: { realmId: "a" } });
if (realm.ok) is<string | undefined>(realm.body.description);
else is<string>(realm.body.error_msg);
const permissions = await client.getRealm({ path: { realmId: "a" }, headers: { "x-permissions": true } });
if (permissions.ok) is<("read" | "write")[]>(permissions.body["/a"]);

// @ts-expect-error the path is missing
await client.getRealm();
// @ts-expect-error the value is not in the enum
await client.createSubscriber({ path: { realmId: "a" }, body: { id: "1+s", serviceStatus: "on" } });
// @ts-expect-error a plain call cannot read a stream
await client.listRealms({ query: { subscribe: true } });
// @ts-expect-error the collection is misspelled
await startMock({ fixtures: { "/relam": [] } });
const mock = await startMock();
await mock.load(mock.dump());
await startMock({ fixtures: mock.dump() });
