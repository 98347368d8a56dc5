import { api, bodyOf } from "./api.js";
import { parentOf } from "./dn.js";
import { byId, setText } from "./dom.js";
import { EntryView } from "./entry-view.js";
import { EventsView } from "./events-view.js";
import { followChanges } from "./follow-changes.js";
import { paced } from "./notice.js";
import { askToReset } from "./questions.js";
import { RequestsView } from "./requests-view.js";
import { SendView } from "./send-view.js";
import { StreamsView } from "./streams-view.js";
import { TreeView } from "./tree-view.js";

const pollMs = 1000;

const entry = new EntryView();
const tree = new TreeView(entry);
const events = new EventsView((dn) => tree.reveal(dn));
const requests = new RequestsView();
const poll = paced(() => Promise.all([requests.load(), streams.load()]), 200);
const streams: StreamsView = new StreamsView(poll);
const send = new SendView(poll);
const connection = byId("connection", HTMLElement);

entry.onDraft = () => tree.render();
entry.onDeleted = (dn) => (tree.reveal(parentOf(dn)), tree.focus());
byId("reset", HTMLElement).onclick = () => askToReset(poll);

addEventListener("keydown", (event) => {
  if (event.key !== "/" || (event.target as HTMLElement).closest("input[type=search], textarea, dialog")) return;
  event.preventDefault();
  byId("find", HTMLInputElement).select();
});

const showAbout = paced(async () => {
  const { title, dialect, url, ldapUrl, channels = [] } = await bodyOf(api.about());
  send.show(channels);
  document.title = `${title} · livespec`;
  for (const [id, text] of Object.entries({ title, dialect, url, "ldap-url": ldapUrl }))
    setText(byId(id, HTMLElement), text);
}, 0);

function showConnection(isLive: boolean, reason = "Reconnecting"): void {
  connection.className = isLive ? "live" : "lost";
  setText(connection, isLive ? "Live" : reason);
}

setInterval(() => !document.hidden && connection.className === "live" && poll(), pollMs);

let hasOpened = false;
void followChanges({
  opened: () => {
    if (hasOpened) events.addGap();
    hasOpened = true;
    showConnection(true);
    tree.model.touchAll();
    for (const refresh of [showAbout, tree.refresh, entry.refresh, poll]) refresh();
  },
  lost: (reason) => showConnection(false, reason),
  changed: (change) => {
    // A record brings its empty collections with it, and they would bury its own event.
    if (change.kind !== "collection") events.add(change);
    entry.touch(change.dn);
    if (change.op === "modify") return;
    tree.model.touch(change.dn);
    tree.refresh();
  },
  renamed: (first, second) => {
    const rename = { from: first.dn, to: second.dn };
    events.add(first, second);
    entry.rename(rename);
    tree.rename(rename);
    // A rename may also bring back the entry that is shown as deleted.
    for (const refresh of [tree.refresh, entry.refresh, poll]) refresh();
  },
});
