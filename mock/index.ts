export { type Fixtures, FixturesText } from "./fixtures/open-fixtures.js";
export type { User } from "../runtime/input/user.js";
export type { ActionCall, Mock, MockOptions } from "./mock-options.js";
export { startMock } from "./start-mock.js";
