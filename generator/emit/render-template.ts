import { readFileSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import { packageRoot } from "../../common/input/package-root.js";

const handlebars = Handlebars.create();

// Text from a contract reaches a template only through the helper for the place that it lands in.
handlebars.registerHelper({
  comment: (text: string) => text.replace(/\s+/g, " ").replaceAll("*/", "*\\/").trim(),
  string: (text: string) => JSON.stringify(text),
  templateLiteral: (text: string) => `\`${text.replace(/[\\`]|\$(?=\{)/g, "\\$&")}\``,
});

const compiled = new Map<string, Handlebars.TemplateDelegate>();

export function renderTemplate(name: string, view: object): string {
  let template = compiled.get(name);
  if (!template) {
    const source = readFileSync(join(packageRoot, "templates", `${name}.hbs`), "utf8").replaceAll("\r\n", "\n");
    compiled.set(name, (template = handlebars.compile(source, { noEscape: true })));
  }
  return template(view);
}
