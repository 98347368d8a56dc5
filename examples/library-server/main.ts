import { credentials } from "./core/access.js";
import { faults } from "./faults/index.js";
import { startLibrary } from "./server.js";

const { PORT: port = "3000", WEBHOOK_URL: webhookUrl, FAULT: name } = process.env;
if (name !== undefined && !Object.hasOwn(faults, name)) {
  console.error(`FAULT must be one of:\n${Object.keys(faults).join("\n")}`);
  process.exit(2);
}

const { url } = await startLibrary({ port: Number(port), webhookUrl, fault: name === undefined ? {} : faults[name] });
for (const [header, value] of Object.entries(credentials)) console.log(`${header}: ${value}`);
console.log(`Listening on ${url}`);
