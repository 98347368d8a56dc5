import { advisory, stated } from "../../results/report.js";

/** What the vendor states can fail a server. What livespec only recommends can warn. */
export const rules = {
  schema: stated("contract", "Responses and events have the status, media type and schema that the contract gives."),
  knownFields: advisory("contract", "Responses and events hold only the fields that the contract declares."),
  knownEvents: advisory("contract", "A stream sends only the event types that the contract declares."),
  writeBody: advisory("contract", "The answer to a write has the body that the contract describes."),

  reads: stated("R1", "A record that was written can be read and listed."),
  updates: stated("R4", "A valid PATCH of an existing record succeeds."),
  removes: stated("R5", "A DELETE of an existing record without children succeeds."),
  renames: stated("R13", "A rename to a free id succeeds, and the record keeps its entryUUID and its children."),

  opens: stated("E1", "Subscribing to a listing or an item opens an event stream, which stays open."),
  replay: stated("E2", "A stream begins by sending each existing record once, as present."),
  ready: stated("E3", "A single ready event with the data {} ends the replay, even an empty one; the rest is live."),
  live: stated("E4", "Each write reaches the stream as an entry with an entryUUID, the fitting syncOp and a body."),
  wholeBody: stated("E5", "An entry's body is the whole record as GET gives it, plus _url."),
  url: stated("E6", "The _url of an entry leads to its record."),
  sameHost: advisory("E6", "An absolute _url names the server that was asked."),
  identity: stated("E7", "An entryUUID stays with one record for its whole life, and is never another record's."),
  tombstone: stated("E8", "A deleted record is announced with its id and _url, and no other field."),
  pruned: stated("E8", "A record that goes with its pruned parent is deleted on its own stream."),
  scope: stated("E9", "A stream carries the records that it was asked for, and no others."),
  crossing: advisory("E9", "A record that comes to match a filter is added, and one that stops matching is deleted."),
  rename: stated("E10", "A rename is a delete of the old id and then an add of the new, under one entryUUID."),
  move: stated("E11", "A move is a delete on the old stream and an add on the new one, under one entryUUID."),
  parentRenamed: advisory("E11", "When a stream's parent is renamed, the stream sends a delete for each record."),
  cookie: stated("E12", "Each entry comes with an SSE id to resume from."),
  resume: stated("E13", "A consumer that resumes after any event ends up with exactly the listing."),
  noReplay: stated("E13", "A resume after the replay does not send the initial state again."),
  noRepeat: advisory("E13", "What a consumer already has is not sent again."),
  badCookie: stated("E14", "A Last-Event-ID that is longer than 1024 bytes or holds a control character gets 400."),
  restart: advisory("E15", "An unknown Last-Event-ID starts the replay afresh."),
  heartbeat: advisory("E16", "An idle stream stays open, and sends a comment or an event at a regular interval."),
};
