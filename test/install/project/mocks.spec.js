import { expect, test } from "vitest";
import { useMocks } from "./use-mocks.js";

test("each mock answers", { timeout: 60_000 }, async () => {
  expect(await useMocks()).toBe("true 200 201 kept");
});
