import { statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

const largeFileBytes = 10 * 1024 * 1024;

/**
 * V8 lets a heap grow fourfold before it looks for garbage again, and loading leaves a third as much as it keeps.
 * Changing a flag slows the loading of Node's own modules, so it is done late, and only for a large file.
 */
export function limitHeapGrowthFor(fixtures: string | undefined): void {
  try {
    if (fixtures !== undefined && statSync(fixtures).size > largeFileBytes)
      setFlagsFromString("--heap-growing-percent=25");
  } catch {
    // Reading the file will say what is wrong with it.
  }
}
