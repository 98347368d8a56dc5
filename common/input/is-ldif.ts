/** By its name, or by its first line that is no comment. */
export function isLdif(file: string, text: string): boolean {
  return /\.ldif$/i.test(file) || /^(dn::? ?\S|version: 1$)/i.test(/^[^#\s].*/m.exec(text)?.[0].slice(0, 20) ?? "");
}
