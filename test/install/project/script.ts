import { useMocks } from "./use-mocks.js";

console.log(await useMocks());
