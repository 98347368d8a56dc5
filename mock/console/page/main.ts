import { api, bodyOf } from "./api.js";
import { byId, setText } from "./dom.js";
import { EventsView } from "./events-view.js";
import { followChanges } from "./follow-changes.js";
import { paced } from "./notice.js";
import { askToReset } from "./questions.js";
import { RequestsView } from "./requests-view.js";
import { SandboxesView } from "./sandboxes-view.js";
import { SendView } from "./send-view.js";
import { StreamsView } from "./streams-view.js";
import { Workspace } from "./workspace.js";

const pollMs = 1000;

const poll = paced(
  () =>
    Promise.all([requests.load(), streams.load(), bodyOf(api.handled()).then((names) => workspace.showHandled(names))]),
  200,
);
const requests = new RequestsView();
const streams: StreamsView = new StreamsView(poll);
const send = new SendView(poll);
const workspace: Workspace = new Workspace(send, poll);
const events = new EventsView((change) => workspace.reveal(change));
const sandboxes = new SandboxesView();
const connection = byId("connection", HTMLElement);

byId("reset", HTMLElement).onclick = () => askToReset(poll);

addEventListener("keydown", (event) => {
  const typedIn = (event.target as HTMLElement).closest("[type=search], [type=text], select, textarea, dialog");
  if (event.key !== "/" || typedIn) return;
  event.preventDefault();
  workspace.focusSearch();
});

const showContract = paced(async () => {
  const [about, outline] = await Promise.all([bodyOf(api.about()), bodyOf(api.outline())]);
  const { title, dialect, url, ldapUrl, channels = [] } = about;
  send.show(channels);
  document.title = `${title} · livespec`;
  for (const [id, text] of Object.entries({ title, dialect, url, "ldap-url": ldapUrl }))
    setText(byId(id, HTMLElement), text);
  // The mock may not know the name by which this page reaches it.
  workspace.showContract(outline, location.origin + new URL(url).pathname);
}, 0);

function showConnection(isLive: boolean, reason = "Reconnecting"): void {
  connection.className = isLive ? "live" : "lost";
  setText(connection, isLive ? "Live" : reason);
  sandboxes.poll(isLive);
}

setInterval(() => {
  if (document.hidden) return;
  const isLive = connection.className === "live";
  if (isLive) poll();
  sandboxes.poll(isLive);
}, pollMs);

let hasOpened = false;
void followChanges({
  opened: () => {
    if (hasOpened) events.addGap();
    hasOpened = true;
    showConnection(true);
    showContract();
    poll();
  },
  lost: (reason) => showConnection(false, reason),
  changed: (change) => {
    // A record brings its empty collections with it, and they would bury its own event.
    if (change.kind !== "collection") events.add(change);
    workspace.changed(change);
  },
  renamed: (first, second) => {
    events.add(first, second);
    workspace.renamed(first, second);
    poll();
  },
});
