export type { User } from "../common/input/user.js";
export type { ActionCall, Dump, Fault, LoggedRequest, OpenStream, SetFault } from "./world/world-types.js";
export { type Fixtures, FixturesText } from "./state/fixtures/open-fixtures.js";
export type { TokenOptions } from "./auth/accounts.js";
export type { MockHandler, MockHandlers, RecordCollection } from "./handlers/handler-types.js";
export type { Destination, Emitted } from "./control/control-types.js";
export type { DirectoryMockOptions, Mock, MockOptions, Sandbox } from "./server/mock-options.js";
export { startMock } from "./server/start-mock.js";
