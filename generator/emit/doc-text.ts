import type { Channel } from "../../runtime/contract/contract.js";

export function channelDoc({ address, summary }: Channel): string {
  return docOf(address, summary);
}

export function docOf(route: string, summary: string | undefined): string {
  return summary ? `\`${route}\`: ${summary}` : `\`${route}\``;
}
