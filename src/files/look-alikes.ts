// Names are compared exactly, so a slip of the keyboard makes two of one.
import { quote } from "../base/errors.js";
import type { Notes } from "./notes.js";

/** Among more names than this, some are alike by chance. */
const MAX_NAMES = 2000;

/** Warns if two of these distinct names differ only in case, in a last full stop, or in how Unicode spells them. */
export function noteLookAlikes(
  notes: Notes,
  what: string,
  names: readonly string[],
  mayBeOne: (one: string, other: string) => boolean = () => true,
): void {
  const seen = new Map<string, string>();
  for (const name of names.length > MAX_NAMES ? [] : names) {
    const folded = name.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const twin = seen.get(folded);
    if (twin !== undefined && mayBeOne(twin, name)) {
      notes.warn(
        `${quote(twin)} and ${quote(name)} count as two ${what}. If they are one, spell them alike.`,
      );
      return;
    }
    seen.set(folded, name);
  }
}
