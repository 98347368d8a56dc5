import type { Contract } from "./contract.js";

/** Goes up whenever the generator fills in a field that its earlier Contracts lack. */
export const contractRevision = 2;

/** The first release paged in only one way, and so did not spell it out. */
const firstCursor = { parameter: "cursor", next: ["meta", "paging", "cursorQuery"], records: ["data"] };

/** Spells out what a client took for granted of the `contract.ts` that an earlier release generated. */
export function upgradeContract(contract: Contract): Contract {
  if (contract.revision !== undefined) return contract;
  return {
    ...contract,
    operations: contract.operations.map((each) =>
      each.paging ? { ...each, paging: { cursor: firstCursor, ...each.paging } } : each,
    ),
    channels: contract.channels.map((each) =>
      each.stream?.isFinite ? { ...each, stream: { ...each.stream, reportsFailure: true } } : each,
    ),
  };
}
