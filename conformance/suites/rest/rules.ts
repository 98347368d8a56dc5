import type { Rule } from "../../results/report.js";

export const rules = {
  status: { id: "status", text: "A response has a status that its operation declares.", stated: true },
  content: { id: "content", text: "A response has the declared media type, headers and schema.", stated: true },
  satisfiable: { id: "satisfiable", text: "Some body can satisfy a response's schema.", stated: false },
  refusal: { id: "refusal", text: "A request that breaks the contract is refused with a 4xx status.", stated: true },
  memory: { id: "memory", text: "A read shows what was last written, and nothing after a delete.", stated: true },
  adjusted: { id: "adjusted", text: "A spelling, a state or a list of names is kept as it was sent.", stated: false },
  listed: { id: "listed", text: "A new record is in its listing, unless that is paged or filtered.", stated: false },
  events: { id: "events", text: "A stream has its declared type, and its events fit their schemas.", stated: true },
} satisfies Record<string, Rule>;
