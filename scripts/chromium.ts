import { type Browser, chromium } from "playwright-core";

/** Starts the Chromium at a path, headless, and keeps it from calling home. */
export function launchChromium(executablePath: string, ...more: string[]): Promise<Browser> {
  const args = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  return chromium.launch({ executablePath, args: [...args, ...more] });
}
