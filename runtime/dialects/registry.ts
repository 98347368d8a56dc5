import type { DialectName } from "../contract/contract.js";
import type { Conventions } from "../http/dispatcher.js";
import { dittoConventions } from "./ditto/conventions.js";
import { sempConventions } from "./semp/conventions.js";
import { submanConventions } from "./subman/conventions.js";

/** Only for a dialect whose generated servers differ from the usual ones. The mock follows these too. */
export const dialectConventions: Partial<Record<DialectName, Conventions>> = {
  subman: submanConventions,
  semp: sempConventions,
  ditto: dittoConventions,
};
