import type { Finding } from "./finding.js";

export const violationsHeader = "sl-violations";

/** Well within the 8 KB or so that clients and gateways allow all of a response's headers. */
const maxHeaderLength = 4000;

export function inPrismShape({ location, severity, code, message }: Finding): Omit<Finding, "schemas"> {
  return { location, severity, code, message };
}

/** JSON in plain ASCII, with as many findings as fit and a last entry that counts the others. */
export function formatViolations(findings: Finding[]): string {
  for (let count = findings.length; ; count--) {
    const message = `${findings.length - count} more violations are in the proxy's log`;
    const others = count < findings.length ? [{ location: [], severity: "Warning", message }] : [];
    const text = JSON.stringify([...findings.slice(0, count).map(inPrismShape), ...others]).replace(
      /[^ -~]/g,
      (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    if (text.length <= maxHeaderLength) return text;
  }
}
