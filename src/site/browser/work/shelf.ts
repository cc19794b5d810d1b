// Finds a page's work among all that the browser keeps for its host.
import type { Handout } from "./handout.js";
import { isNotebookOf, workIn } from "./notebooks.js";
import { type Content, formatSaved, readContent, type Saved, type Version } from "./saved.js";
import type { Work } from "./work.js";

export const KEY_START = "coopcache-work:";

export interface Unreadable {
  readonly fault: string;
  readonly text: string;
}

interface Other extends Version {
  /** Whether another copy of this page opens with it. */
  readonly isCurrent?: boolean;
}

interface Item {
  readonly key: string;
  readonly address: string;
  readonly text: string;
  readonly content: Content;
}

/**
 * Format 1 has the page's address as its key. Later ones add a number, so that whatever else lies
 * under the address, such as another assignment's work or what we cannot read, is never written over.
 */
export class Shelf {
  private key = "";
  /** What our key held when we last looked. */
  private known: string | undefined;

  /** A browser that forbids storage throws from `storage`, and so from every method. */
  constructor(
    private readonly handout: Handout,
    private readonly address: string,
    private readonly storage: () => Storage,
  ) {}

  /** Our work, if it has changed since we last read or wrote it. */
  news(): Saved | undefined {
    if (this.storage().getItem(this.key) === this.known) return undefined;
    const here = this.items((address) => address === this.address);
    for (const { key, text, content } of here) {
      if (!("saved" in content && this.handout.isReleaseOf(content.saved.outline))) continue;
      [this.key, this.known] = [key, text];
      return content.saved;
    }
    const keyAt = (number: number): string => `${KEY_START}${this.address}#${number}`;
    let number = 1;
    while (here.some(({ key }) => key === keyAt(number))) number++;
    [this.key, this.known] = [keyAt(number), undefined];
    return undefined;
  }

  /** Call `news` first. Returns false if there is no room. */
  write(saved: Saved): boolean {
    const [storage, text] = [this.storage(), formatSaved(saved)];
    try {
      storage.setItem(this.key, text);
    } catch {
      return false;
    }
    this.known = text;
    return true;
  }

  /** Our work in format 1. */
  firstFormat(): { text: string; work: Work } | undefined {
    const text = this.storage().getItem(KEY_START + this.address) ?? "";
    const content = readContent(text);
    if (!("notebook" in content && isNotebookOf(this.handout, content.notebook))) return undefined;
    return { text, work: workIn(this.handout, content.notebook, { isStored: true }) };
  }

  /** Work on this assignment under other addresses, as after a file has moved, and any other under this one. */
  others(): Other[] {
    const { handout } = this;
    return this.items(() => true).flatMap(({ key, address, content }): Other[] => {
      if (key === this.key || "fault" in content) return [];
      const isHere = address === this.address;
      const from = isHere ? "From another page at this address" : `From ${address}`;
      if ("notebook" in content) {
        if (isHere === isNotebookOf(handout, content.notebook)) return [];
        return [{ label: from, work: workIn(handout, content.notebook, { isStored: true }) }];
      }
      const { outline, time, work, versions } = content.saved;
      if (!isHere && !handout.isReleaseOf(outline)) return [];
      const earlier = versions.map((one) => ({ ...one, label: `${from}. ${one.label}` }));
      return [{ time, label: from, work, isCurrent: !isHere }, ...earlier];
    });
  }

  unreadable(): Unreadable[] {
    return this.items((address) => address === this.address).flatMap(({ text, content }) =>
      "fault" in content ? [{ fault: content.fault, text }] : [],
    );
  }

  /** Ours comes first. */
  private items(isWanted: (address: string) => boolean): Item[] {
    const storage = this.storage();
    const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
    return [...new Set([this.key, ...keys.sort()])].flatMap((key) => {
      const [address] = key.slice(KEY_START.length).split("#");
      const text = key.startsWith(KEY_START) && isWanted(address) ? storage.getItem(key) : null;
      return text === null ? [] : [{ key, address, text, content: readContent(text) }];
    });
  }
}
