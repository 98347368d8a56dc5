import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { element } from "./dom.js";

const kinds = ["operation", "channel", "records", "directory"] as const;

/** What the page shows. It is kept in the URL's hash, as in `#records=/orders/1`. */
export interface Place {
  kind: (typeof kinds)[number];
  name: string;
}

export function hashOf({ kind, name }: Place): string {
  const readable = encodeURIComponent(name.toWellFormed()).replace(/%(2[BCF]|3[AD]|40)/g, decodeURIComponent);
  return `#${kind}${name && `=${readable}`}`;
}

export function currentPlace(): Place | undefined {
  const [, given, name = ""] = /^#(\w+)(?:=(.*))?$/.exec(location.hash) ?? [];
  const kind = kinds.find((each) => each === given);
  return kind && { kind, name: decodeOnce(name) };
}

export function goTo(place: Place): void {
  location.hash = hashOf(place);
}

/** Notes where a view has moved by itself, with no step for Back to undo. */
export function notePlace(place: Place): void {
  if (location.hash !== hashOf(place)) location.replace(hashOf(place));
}

export function linkTo(
  place: Place,
  className: string,
  ...children: Parameters<typeof element>[2][]
): HTMLAnchorElement {
  return Object.assign(element("a", className, ...children), { href: hashOf(place) });
}
