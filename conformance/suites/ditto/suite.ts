import type { Check, Suite } from "../../runner/check.js";
import { asFoundChecks } from "./checks/as-found.js";
import { changeChecks } from "./checks/changes.js";
import { errorChecks } from "./checks/errors.js";
import { optionalChecks } from "./checks/optional.js";
import { partChecks } from "./checks/parts.js";
import { patchChecks } from "./checks/patch.js";
import { resumeChecks } from "./checks/resume.js";
import { revisionChecks } from "./checks/revisions.js";
import { rqlChecks } from "./checks/rql.js";
import { searchChecks } from "./checks/search.js";
import { selectorChecks } from "./checks/selectors.js";
import { streamedChecks } from "./checks/streamed.js";
import { subscriptionChecks } from "./checks/subscription.js";
import { thingChecks } from "./checks/things.js";
import { Corpus } from "./corpus.js";
import { workspaceFor } from "./workspace.js";

const definitions = [
  [thingChecks, partChecks, patchChecks, revisionChecks, errorChecks, selectorChecks],
  [changeChecks, subscriptionChecks, rqlChecks, searchChecks, streamedChecks, resumeChecks],
  [optionalChecks, asFoundChecks],
].flat(2);

/** Ditto's API is the same whatever a server holds, so the checks come from its rules and need no contract. */
export function dittoSuite(): Suite {
  const corpus = new Corpus();
  const checks = definitions.map((definition): Check => ({
    ...definition,
    run: (session) => definition.run(workspaceFor(session), corpus),
  }));
  return { checks, shared: corpus, probePath: "/things/livespec:probe" };
}
