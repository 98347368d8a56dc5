import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { loadContract } from "../../generator/index.js";
import { startMock } from "../../mock/index.js";
import { parseExactJson, toJson } from "../../runtime/base/exact-json.js";
import { apiAt } from "../support/api.js";
import { repoRoot } from "../support/project.js";
import { blocksOf } from "./pages.js";

const mock = await startMock(await loadContract({ contract: join(repoRoot, "docs/shop") }));
afterAll(mock.stop);

function messageIn(exchange: string, mark: string) {
  const [first, ...rest] = exchange.split("\n").flatMap((line) => (line.startsWith(mark) ? line.slice(2) : []));
  const headers = rest.filter((line) => /^\w/.test(line)).map((line) => line.split(/: (.*)/).slice(0, 2));
  return { first, headers, body: rest.find((line) => /^[[{]/.test(line)) };
}

const blocks = blocksOf("docs/rest.md").filter(({ language }) => language === "http");

test.for(blocks.map(({ text }) => [text.slice(2, text.indexOf("\n")), text]))(
  "docs/rest.md shows the real answers to %s",
  async ([, block]) => {
    await mock.reset();
    // In a request, "…" is what it stood for in the last answer that had one.
    let elided = "";
    const expectLike = (actual: string, shown: string) => {
      const parts = shown.replaceAll("http://localhost:4010", mock.url).split("…");
      const pattern = new RegExp(`^${parts.map((part) => part.replace(/\W/g, "\\$&")).join('([^"<>]+)')}$`);
      expect(actual).toMatch(pattern);
      elided = pattern.exec(actual)![1] ?? elided;
    };
    for (const exchange of block.split("\n\n")) {
      const [request, answer] = [messageIn(exchange.replaceAll("…", elided), ">"), messageIn(exchange, "<")];
      const [method, path] = request.first.split(" ");
      const headers = Object.fromEntries(request.headers.map(([name, value]) => [name.toLowerCase(), value]));
      const response = await apiAt(mock.url).open(method, path, request.body, headers);
      const body = Buffer.concat(await response.toArray()).toString();
      expect(response.statusCode, `${request.first} ${body}`).toBe(Number(answer.first));
      for (const [name, value] of answer.headers) expectLike(String(response.headers[name.toLowerCase()]), value);
      if (answer.body) expectLike(body, toJson(parseExactJson(answer.body)));
    }
  },
);
