export { type Fixtures, FixturesText } from "./fixtures/open-fixtures.js";
export type { Mock, MockOptions } from "./mock-options.js";
export { startMock } from "./start-mock.js";
