import { fixturesFile } from "./programs.js";

export const collectionPath = "/realm/example.org/subscriber";
/** Ten subscribers refer to it, however many there are. */
export const smallGroup = "small";

export function idOf(index: number): string {
  return `${10_000_000 + index}+fixedLine`;
}

/** With the two parts of its id, it has seven fields, and two of them are references. */
export function subscriber(index: number): Record<string, unknown> {
  return {
    id: idOf(index),
    serviceStatus: "enabled",
    statusReason: `Order ${index}`,
    serviceProfile: "/service/fixedLine/profile/fibre100",
    subscriberGroup: [index < 10 ? `/group/${smallGroup}` : "/group/residential"],
  };
}

/** Writes a fixtures file, and returns the arguments of a mock that loads it. */
export function mockArguments(count: number): string[] {
  const fixtures = {
    "/service": [{ id: "fixedLine" }],
    "/service/fixedLine/profile": [{ id: "fibre100" }],
    "/group": [{ id: "residential" }, { id: smallGroup }],
    "/realm": [{ id: "example.org" }],
    [collectionPath]: Array.from({ length: count }, (_, index) => subscriber(index)),
  };
  return ["subman", "--fixtures", fixturesFile(fixtures)];
}
