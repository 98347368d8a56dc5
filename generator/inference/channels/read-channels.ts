import type { ChannelInterface, MessageInterface } from "@asyncapi/parser";
import { pointerKeys } from "../../../runtime/base/json.js";
import type { Channel, Message, Operation } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import { type AsyncApiDocument, schemaNameKey } from "../../documents/asyncapi-document.js";
import type { Cursor } from "../../documents/cursor.js";
import { warnOfBadExample } from "../../model/check-examples.js";
import { Findings } from "../../model/findings.js";
import { groupBy } from "../../model/look-ups.js";
import { memberName, Names, reservedMembers, typeName } from "../../model/names.js";
import type { Reading } from "../../model/reading.js";
import { bindStream, channelFindings, httpProtocols } from "./bind-channels.js";
import { narrowOperation, readChannelParameters } from "./channel-parameters.js";
import { ProtocolReader } from "./read-protocols.js";
import { readStreams } from "./read-streams.js";

export function readChannels(asyncapi: AsyncApiDocument[], operations: Operation[], reading: Reading): Channel[] {
  const reads = new Map(operations.filter(({ method }) => method === "GET").map((each) => [shapeOf(each.path), each]));
  const byName = new Map(operations.map((each) => [each.name, each]));
  const places = new Map<Channel, Cursor>();
  const sources: { channel: Channel; source: ChannelInterface; findings: Findings; heldSchemas: Cursor[] }[] = [];
  const actionNames = new Names(reservedMembers);
  const declared = asyncapi.flatMap(({ root, parsed, heldSchemas }) =>
    parsed
      .channels()
      .all()
      .map((each) => {
        const findings = channelFindings(root, each, reading.documents);
        const channel = readChannel(each, reads, actionNames, findings, reading);
        channel.parameters = readChannelParameters(each, heldSchemas, reading);
        const served = byName.get(channel.stream?.operation ?? "");
        if (served && channel.parameters) narrowOperation(served, each, channel.parameters, reading);
        reading.findings.channels.set(channel.name, findings);
        const place = root.at(["channels", each.id()]);
        each
          .messages()
          .all()
          .forEach((message, index) => {
            const cursor = pointerKeys(message.meta("pointer")).reduce(
              (holder, key) => reading.documents.peek(holder.get(key)),
              root,
            );
            reading.findings.messages.set(
              `${channel.name} ${index}`,
              new Findings([cursor], reading.documents.problems),
            );
          });
        sources.push({ channel, source: each, findings, heldSchemas });
        places.set(channel, place);
        return channel;
      }),
  );
  warnOfBadExample(places, reading);
  const bound = new Set(declared.flatMap(({ stream }) => [stream?.operation, stream?.itemOperation]));
  const undescribed = operations.filter(({ name }) => !bound.has(name));
  const streams = undescribed.flatMap((operation) => readStreams(operation, reading));
  // It may name further schemas, which must not take the names of those above.
  for (const [heldSchemas, ofDocument] of groupBy(sources, (each) => each.heldSchemas)) {
    const reader = new ProtocolReader(
      heldSchemas,
      reading,
      new Map(ofDocument.map(({ channel, source }) => [source.id(), [channel, source]])),
    );
    for (const { channel, source, findings } of ofDocument) reader.read(channel, source, findings);
  }
  for (const [{ stream, transports, protocol }, place] of places)
    if (!stream && !transports)
      reading.documents.warn(place, `the mock does not serve ${protocol} channels. They get types and validators.`);
  return [...declared, ...streams];
}

function readChannel(
  channel: ChannelInterface,
  reads: Map<string, Operation>,
  actionNames: Names,
  findings: Findings,
  reading: Reading,
): Channel {
  const operations = channel.operations().all();
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  const protocol = protocols.find((each) => httpProtocols.includes(each)) ?? protocols[0] ?? "unspecified";
  const givenName = (operation = operations[0]): string | undefined =>
    [operation?.operationId(), operation?.id()].find((id) => id && !/^(publish|subscribe)$/.test(id));
  const name = reading.memberNames.claim(memberName(givenName() ?? channel.id()));
  const messages = channel.messages().all();
  return {
    name,
    address: channel.address() ?? channel.id(),
    protocol,
    summary: operations[0]?.summary() ?? channel.description(),
    messages: messages.map((message) => readMessage(message, name, reading)),
    actions: operations.map((operation) => {
      const direction = operation.isSend() ? "send" : "receive";
      const own = new Set(
        operation
          .messages()
          .all()
          .map((message): unknown => message.json()),
      );
      const indexes = messages.flatMap((message, index) => (own.size === 0 || own.has(message.json()) ? [index] : []));
      return {
        name: actionNames.claim(memberName(givenName(operation) ?? `${direction} ${channel.id()}`)),
        direction,
        messages: indexes,
      };
    }),
    stream: bindStream(channel, reads, reading.openapi.basePath, findings),
  };
}

function readMessage(message: MessageInterface, channelName: string, { registry }: Reading): Message {
  const id = message.name() ?? message.id();
  const event = id.startsWith("<anonymous") ? "message" : id.replace(/[\r\n]/g, " ");
  const payload = message.payload()?.json<Record<string, string | undefined>>();
  const examples = message
    .examples()
    .all()
    .flatMap((example): unknown[] => (example.hasPayload() ? [example.payload()] : []));
  return {
    event,
    schemaName: payload?.[schemaNameKey] ?? registry.add(typeName(`${channelName} ${event}`), {}),
    examples: examples.length > 0 ? examples : undefined,
  };
}
