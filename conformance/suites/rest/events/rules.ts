import type { Rule } from "../../../results/report.js";

const stated = (id: string, text: string): Rule => ({ id, text, stated: true });
const advisory = (id: string, text: string): Rule => ({ id, text, stated: false });

export const eventRules = {
  sent: stated("event-sent", "A write gives the event that is bound to it."),
  once: stated("event-once", "A write gives its event only once."),
  order: stated("event-order", "The events of a record come in the order of its writes."),
  scope: stated("event-scope", "An event goes only to the address of its record."),
  valid: stated("event-valid", "An event has the declared payload, headers and address parameters."),
  state: stated("event-state", "An event shows the record as its write left it."),
  refused: stated("event-refused", "A refused write gives no event."),
  secret: stated("event-secret", "No event has the value of a write-only field."),
  signed: stated("event-signed", "A webhook has the Standard Webhooks signature of its body."),
  resume: stated("event-resume", "A stream that declares resuming loses and repeats nothing after a cut."),
  guessed: advisory("event-guessed", "A write gives the event that livespec guesses to be bound to it."),
  open: advisory("event-open", "A stream of changes stays open."),
  ids: advisory("event-ids", "A stream whose events have ids resumes from them."),
};

export const bindingHint =
  "If the binding is wrong, correct it in the message's x-livespec: `on` lists its writes, and `collection: false` unbinds it. See livespec explain";
