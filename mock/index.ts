export { type Fixtures, FixturesText } from "./fixtures/fixtures-source.js";
export type { Mock, MockOptions } from "./mock-options.js";
export { startMock } from "./start-mock.js";
