// What a student must be told about their saved work. Each is empty if all is well.
import type { Keeper } from "./keeper.js";

export function storageWarning({ isBlocked, unsaved }: Keeper): string {
  if (isBlocked)
    return "This browser will not keep your work. Download it before you leave the page.";
  if (unsaved === "work")
    return "This browser's storage is full, so your last changes are not kept. Download your work before you leave the page.";
  return unsaved === "versions"
    ? "This browser's storage is full. It keeps your work, but not all earlier versions. Download those that you need from Versions before you leave the page."
    : "";
}

/** For when the page opens. */
export function greeting(keeper: Keeper): string {
  if (keeper.isDisplaced)
    return "This is the work that an older copy of this page saved last. What you had here before is under Versions.";
  if (keeper.isResumed && keeper.isBehind)
    return "This browser has later work from another copy of this page. Versions can bring it back.";
  const withNews = keeper.cells.filter(({ news }) => news).length;
  if (withNews > 0)
    return `This copy of the assignment differs from the one that you began. See the note above ${withNews === 1 ? "one" : withNews} of your cells.`;
  if (keeper.isResumed) return "";
  const [unreadable] = keeper.unreadable;
  if (unreadable)
    return `Your earlier work cannot be shown, since ${unreadable.fault}. It is left as it is, and Versions has its text.`;
  return keeper.offers.length > 0
    ? "This browser has work from another copy of this page. Versions can bring it back."
    : "";
}
