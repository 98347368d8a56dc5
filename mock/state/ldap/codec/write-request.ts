import type { BerWriter } from "../../../../common/ber/ber-writer.js";
import { writeAttribute } from "./envelope.js";
import { writeFilter } from "./filter.js";
import {
  type BindRequest,
  type Modification,
  modifications,
  requestTags,
  scopes,
  type SearchRequest,
  type WriteRequest,
} from "./requests.js";

/** The requests that the mock itself sends, to an upstream server. */
export type OutgoingRequest = SearchRequest | WriteRequest | BindRequest;

export function writeRequest(writer: BerWriter, request: OutgoingRequest): void {
  if (request.type === "delete") return writer.bytes(request.dn, requestTags.delete);
  writer.nested(requestTags[request.type], () => {
    if (request.type === "bind") writer.integer(request.version);
    writer.bytes(request.dn);
    switch (request.type) {
      case "bind":
        return writer.bytes(request.password ?? "", 0x80);
      case "search":
        writer.enumerated(scopes.indexOf(request.scope));
        writer.enumerated(request.derefAliases);
        writer.integer(request.sizeLimit);
        writer.integer(request.timeLimit);
        writer.boolean(request.typesOnly);
        writeFilter(writer, request.filter);
        return writer.sequence(() => request.attributes.forEach((name) => writer.bytes(name)));
      case "add":
        return writer.sequence(() => request.attributes.forEach((attribute) => writeAttribute(writer, attribute)));
      case "modify":
        return writer.sequence(() => request.modifications.forEach((each) => writeModification(writer, each)));
      case "modifyDn":
        writer.bytes(request.newRdn);
        writer.boolean(request.deletesOldRdn);
        if (request.newSuperior !== undefined) writer.bytes(request.newSuperior, 0x80);
    }
  });
}

function writeModification(writer: BerWriter, modification: Modification): void {
  writer.sequence(() => {
    writer.enumerated(modifications.indexOf(modification.operation));
    writeAttribute(writer, modification);
  });
}
