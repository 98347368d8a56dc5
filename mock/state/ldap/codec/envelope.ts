import { BerError, type BerReader } from "../../../../common/ber/ber-reader.js";
import type { BerWriter } from "../../../../common/ber/ber-writer.js";
import { tags } from "../../../../common/ber/tags.js";
import type { Allowance } from "./allowance.js";
import { type Attribute, valueOf } from "./value.js";

export interface Control {
  oid: string;
  isCritical?: boolean;
  value?: Buffer;
}

/** What every LDAP message has, with its operation still encoded. */
export interface Envelope {
  id: number;
  tag: number;
  body: Buffer;
  controls: Control[];
}

const controlsTag = 0xa0;
const maxControls = 100;

export function readEnvelope(message: BerReader): Envelope {
  const id = message.integer();
  const { tag } = message;
  if (id < 0 || tag === undefined) throw new BerError("a message has a negative id or no operation");
  const body = message.bytes(tag);
  return { id, tag, body, controls: message.tag === controlsTag ? readControls(message.nested(controlsTag)) : [] };
}

function readControls(list: BerReader): Control[] {
  let count = 0;
  return list.all((each) => {
    if (++count > maxControls) throw new BerError(`a message has over ${maxControls} controls`);
    return readControl(each.nested());
  });
}

function readControl(control: BerReader): Control {
  return { oid: control.text(), isCritical: control.optionalBoolean(), value: control.optionalBytes() };
}

export function writeEnvelope(
  writer: BerWriter,
  id: number,
  writeOperation: () => void,
  controls: readonly Control[] = [],
): void {
  writer.sequence(() => {
    writer.integer(id);
    writeOperation();
    if (controls.length > 0)
      writer.nested(controlsTag, () => controls.forEach((control) => writeControl(writer, control)));
  });
}

function writeControl(writer: BerWriter, { oid, isCritical, value }: Control): void {
  writer.sequence(() => {
    writer.bytes(oid);
    if (isCritical) writer.boolean(true);
    if (value) writer.bytes(value);
  });
}

export function readAttribute(reader: BerReader, allowance?: Allowance): Attribute {
  const attribute = reader.nested();
  const name = attribute.text();
  const values = attribute.nested(tags.set).all((each) => {
    allowance?.take();
    return valueOf(each.bytes());
  });
  return { name, values };
}

export function writeAttribute(writer: BerWriter, { name, values }: Attribute): void {
  const attribute = writer.begin(tags.sequence);
  writer.bytes(name);
  const set = writer.begin(tags.set);
  for (const value of values) writer.bytes(value);
  writer.end(set);
  writer.end(attribute);
}
