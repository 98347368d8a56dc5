import type { BrowserContext, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { requireProgram } from "./outside.js";

const patienceMs = 20_000;
let profile: BrowserContext | undefined;

/** Gives a file's tests one Chromium, in which names under `.test` lead to loopback, and no outside name resolves. */
export function useChromium() {
  beforeEach(async (context) => {
    const path = requireProgram(context, "chromium");
    if (profile) return;
    const rules = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";
    const browser = await launchChromium(path, "--no-proxy-server", `--host-resolver-rules=${rules}`);
    profile = await browser.newContext();
    // A blank tab keeps the window open, and a tab costs much less than a window.
    await profile.newPage();
  });
  afterAll(() => profile?.browser()?.close());
}

/** With options, the tab has its own profile. An uncaught error or a breach of its security policy fails the test. */
export async function newPage(options?: BrowserContextOptions) {
  const page = await (options ? profile!.browser()!.newPage(options) : profile!.newPage());
  page.setDefaultTimeout(patienceMs);
  const errors: string[] = [];
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && errors.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  return page;
}

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: patienceMs, interval: 20 });

/** Opens a mock's console at its directory, and names its parts as a user would. */
export async function openConsole({ controlUrl }: { controlUrl: string }, given?: Page) {
  const page = given ?? (await newPage());
  await page.goto(`${controlUrl}#directory`);
  await page.getByRole("treeitem", { selected: true }).waitFor();
  const row = (name: string) => page.getByRole("treeitem", { name, exact: true });
  const itemsOf = (name: string) => page.getByRole("list", { name }).getByRole("listitem");
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const dialog = page.getByRole("dialog");
  const confirm = (name: string) => dialog.getByRole("button", { name }).click();
  const heading = page.getByRole("region", { name: "Entry" }).getByRole("heading", { level: 2 });
  const json = page.getByRole("textbox", { name: "JSON" });
  const record = async () => JSON.parse(await json.inputValue());
  return {
    ...{ page, row, press, dialog, confirm, json, record },
    ldif: page.getByRole("region", { name: "LDIF" }),
    find: page.getByRole("searchbox"),
    events: itemsOf("Events"),
    requests: itemsOf("Requests"),
    streams: itemsOf("Streams"),
    faults: itemsOf("Faults"),
    shown: () => heading.textContent(),
    problem: () => page.getByRole("alert").filter({ hasText: /./ }).textContent(),
    rows: () => page.locator("[role=treeitem] .name").allTextContents(),
    /** Clicks down the tree, and waits for the last entry to show. */
    select: async (...names: string[]) => {
      for (const name of names) await row(name).click();
      await eventually(async () => (await heading.textContent())?.split("/").at(-1)).toBe(
        names.at(-1)!.replace(/^ou=/, ""),
      );
    },
    edit: async (fields: object) => json.fill(JSON.stringify({ ...(await record()), ...fields })),
    rename: async (id: string) => {
      await press("Rename");
      await dialog.getByLabel("New id").fill(id);
      await confirm("Rename");
    },
  };
}
