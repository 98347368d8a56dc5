const length = 1000;
const maxTextLength = 16 * 1024;

/** The latest 1,000 of something. */
export class Recent<T> {
  #items: T[] = [];

  add(item: T): void {
    // Trimming in bulk keeps an add cheap.
    if (this.#items.push(item) >= 2 * length) this.#items = this.all();
  }

  /** Oldest first. */
  all(): T[] {
    return this.#items.slice(-length);
  }

  clear(): void {
    this.#items = [];
  }
}

/** A DN or a refusal can be megabytes long. This copies, since a slice would keep the whole text alive. */
export function clipped(text: string): string {
  return text.length <= maxTextLength ? text : `${Buffer.from(text.slice(0, maxTextLength)).toString()}...`;
}

export function withoutSecrets(url: string): string {
  return url.includes("?") ? url.replace(/(?<=[?&](access_token|opaquePassword|api[-_]?key)=)[^&]*/gi, "...") : url;
}
