export type { User } from "../runtime/input/user.js";
export type { ActionCall, Dump, Fault, LoggedRequest, OpenStream, SetFault } from "./control/control-types.js";
export { type Fixtures, FixturesText } from "./fixtures/open-fixtures.js";
export type { Destination, Mock, MockOptions, TokenOptions } from "./mock-options.js";
export { startMock } from "./start-mock.js";
