import { schemaInside } from "../../../common/contract/envelope.js";
import { getOwn, pointerTo } from "../../../runtime/base/json.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Reading } from "../../model/reading.js";
import type { RecordView } from "../rules/record-view.js";

const registries = /hook|^(event[-_]?)?subscriptions$/i;
const urlFields = /^(target|callback|endpoint|(web)?hook|delivery|notification|payload)?_?ur[li]$/i;

/** Finds the create by which a client tells the server where a bound webhook is to go. */
export function addRegistration(channel: Channel, views: RecordView[], { findings }: Reading): void {
  const index = channel.messages.findIndex(({ bindings }) => bindings);
  if (!channel.webhook || channel.webhook.operation !== undefined || index < 0) return;
  const candidates = views.flatMap(registrationsIn);
  const guess = candidates.find(({ collection }) => !collection.parent && registries.test(collection.segment));
  const path = findings.messages
    .get(`${channel.name} ${index}`)
    ?.decide<string | false>(
      ["registry"],
      guess && { value: guess.collection.path, reason: "its records have a URL, and its name is that of webhooks" },
      (stated) =>
        stated.value === false || candidates.some(({ collection }) => collection.path === stated.value)
          ? (stated.value as string | false)
          : stated.fail("It must be false, or the path of a collection whose create takes a field such as url."),
    );
  const chosen = candidates.find(({ collection }) => collection.path === path);
  if (chosen) channel.registration = { operation: chosen.operation, url: chosen.url };
}

function registrationsIn(view: RecordView): (Pick<RecordView, "collection"> & Required<Channel>["registration"])[] {
  const { collection, schemas } = view;
  return view.withRole("create").flatMap(({ name, body }) => {
    const keys = getOwn(collection.envelopes, name)?.request;
    if (!keys || name !== collection.operations.create) return [];
    const { properties = {} } = factsOf(schemaInside(preferredSchema(body?.content), keys, schemas), schemas).flat;
    const field = Object.keys(properties).find((each) => urlFields.test(each));
    return field === undefined ? [] : { collection, operation: name, url: pointerTo([...keys, field]) };
  });
}
