import { crashes, invalidAccepted, rareCrashes, validRefused } from "./boundaries.js";
import { events } from "./events.js";
import type { Faults } from "./fault.js";
import { listings, records, valuesAltered } from "./model.js";
import { responses } from "./responses.js";
import { security } from "./security.js";

export const faultsByKind = {
  validRefused,
  invalidAccepted,
  crashes,
  rareCrashes,
  valuesAltered,
  records,
  listings,
  responses,
  security,
  events,
};

export const faults = Object.fromEntries(Object.values<Faults>(faultsByKind).flatMap((each) => Object.entries(each)));
