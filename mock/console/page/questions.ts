import { api, bodyOf, type Entry } from "./api.js";
import { ask } from "./ask.js";
import { notify } from "./notice.js";

export function askToRename({ dn, path = dn, name }: Entry): void {
  ask({
    title: "Rename",
    text: `Give ${path} another ${path === dn ? "RDN" : "id"}.`,
    action: "Rename",
    value: name,
    run: (id) => bodyOf(api.move({ body: { path, id } })),
    done: () => notify("Renamed"),
  });
}

export function askToDelete({ dn, path = dn }: Entry, then: () => void): void {
  ask({
    title: "Delete",
    text: `Delete ${path}, with all that is below it?`,
    action: "Delete",
    run: () => bodyOf(api.deleteRecord({ query: { dn } })),
    done: () => (notify("Deleted"), then()),
  });
}

export function askToReset(then: () => void): void {
  ask({
    title: "Reset",
    text: "Go back to the fixtures, and forget faults and requests? Open streams get the differences as events.",
    action: "Reset",
    run: () => bodyOf(api.reset()),
    done: () => (notify("Back at the fixtures"), then()),
  });
}
