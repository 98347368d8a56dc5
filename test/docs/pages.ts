import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repoRoot } from "../support/project.js";

export const pages = [
  "README.md",
  ...readdirSync(join(repoRoot, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const read = (page: string) => readFileSync(join(repoRoot, page), "utf8");

const fenced = /^```(\w*)\n(.*?)^```/gms;

/** A page's code blocks. One whose first line is a comment with a file name has that as `file`. */
export const blocksOf = (page: string) =>
  [...read(page).matchAll(fenced)].map(([, language, text]) => ({
    language,
    text,
    file: /^(?:\/\/|#) (\S+\.\w+)\n/.exec(text)?.[1],
  }));

export const proseOf = (page: string) => read(page).replace(fenced, "");

/** Shell lines, each with what its comment promises: `exits 1, and prints TEXT`. */
export const commandsIn = (text: string) =>
  text
    .split("\n")
    .filter((line) => /^[^#]/.test(line))
    .map((line) => {
      const [command, comment = ""] = line.split(/ +# /);
      return {
        command,
        code: Number(/^exits (\d+)/.exec(comment)?.[1] ?? 0),
        prints: /(?:^|, and )prints (.*)/.exec(comment)?.[1] ?? "",
      };
    });
