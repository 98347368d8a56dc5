import * as ditto from "livespec/ditto";
import * as semp from "livespec/semp";
import * as subman from "livespec/subman";
import * as notes from "./api/index.js";

/** Starts a mock of each kind, calls each through its client, and stops them with a stream still open. */
export async function useMocks() {
  const mocks = await Promise.all([subman.startMock(), semp.startMock(), ditto.startMock(), notes.startMock()]);
  const [isp, broker, twins, own] = mocks;

  const realms = subman.createMirror(subman.createClient({ baseUrl: isp.url }).receiveRealmStream());
  await realms.ready;
  const vpn = await semp.createClient({ baseUrl: broker.url }).getMsgVpn({ path: { msgVpnName: "default" } });
  const thing = await ditto.createClient({ baseUrl: twins.url }).putThing({ path: { thingId: "a:b" }, body: {} });
  const client = notes.createClient({ baseUrl: own.url });
  await client.createNote({ body: { id: "first", text: "kept" } });
  const note = await client.getNote({ path: { id: "first" } });

  await Promise.all(mocks.map((mock) => mock.stop()));
  realms.close();
  return [realms.records.size > 0, vpn.status, thing.status, note.ok && note.body.text].join(" ");
}
