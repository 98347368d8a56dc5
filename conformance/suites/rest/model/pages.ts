import { Deviation, type DeviationDetails, NotApplicable } from "../../../results/verdicts.js";
import { type Caller, label } from "../caller.js";
import type { Listing } from "./listing.js";
import { rules } from "./rules.js";

/** Enough for three small pages. */
export const recordsForPages = 5;
const attempts = 3;

/** Walks the listing in small pages, and compares that with the same listing in large ones. */
export async function checkPages({ session }: Caller, listing: Listing): Promise<void> {
  const { size, operation } = listing;
  if (!size) throw new NotApplicable(`no size of a page fits the schema of ${label(operation)}`);
  const { after, offset, page } = operation.paging ?? {};
  const keysIn = async (): Promise<{ keys: string[]; isWhole: boolean }> => {
    const { pages, isWhole } = await listing.all();
    return { keys: pages.flat().map((record) => listing.keyOf(record)), isWhole };
  };
  // Someone else's write between two pages rightly shifts them, so a fault counts only while the listing stands still.
  for (let attempt = 0; attempt < attempts; attempt++) {
    const before = await keysIn();
    const { pages, isWhole } = await listing.walk({ [size.name]: size.small });
    const { evidence } = session;
    const asked = `${label(operation)} with ${size.name}=${size.small}`;
    const long = pages.find(({ length }) => length > size.small);
    if (long)
      throw new Deviation({
        rule: rules.limit,
        evidence,
        expected: `${asked} to keep to that`,
        actual: `a page has ${long.length} records`,
      });
    const walked = pages.flat().map((record) => listing.keyOf(record));
    const repeated = walked.find((key, index) => walked.indexOf(key) < index);
    // A listing with a size and no way on is only cut short.
    const canGoOn = (after ?? offset ?? page) !== undefined || pages.length > 1;
    const due = !canGoOn ? [] : isWhole ? before.keys : before.keys.slice(0, Math.floor(walked.length / 2));
    const skipped = due.find((key) => !walked.includes(key));
    const fault: Omit<DeviationDetails, "expected"> | undefined =
      repeated !== undefined
        ? { actual: `the record ${repeated} came twice` }
        : skipped !== undefined
          ? { actual: `the record ${skipped} never came` }
          : undefined;
    if (!fault) {
      if (new Set(before.keys).size <= size.small)
        throw new NotApplicable(`${label(operation)} has too few records for a second page`);
      return;
    }
    if (!before.isWhole || (await keysIn()).keys.join() !== before.keys.join()) continue;
    throw new Deviation({
      ...fault,
      rule: rules.pages,
      evidence,
      expected: `the pages of ${asked} to have each record once`,
    });
  }
  throw new NotApplicable(`the records of ${label(operation)} kept changing, or are too many to compare`);
}
