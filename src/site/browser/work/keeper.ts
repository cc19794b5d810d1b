// Makes every change to a student's work, and puts aside as a version whatever a change would lose.
import { sourceOf } from "../../../jupyter/cells.js";
import { deleted, isLoss } from "./edits.js";
import { fingerprint, type Handout } from "./handout.js";
import type { Saved, Version } from "./saved.js";
import type { Shelf, Unreadable } from "./shelf.js";
import {
  layOut,
  type Shown,
  signatureOf,
  type Work,
  withCellAfter,
  without,
  withText,
  withTyped,
} from "./work.js";

const MOST_TABS = 20;

const isAmong = (versions: readonly { work: Work }[], work: Work): boolean =>
  signatureOf(work) === "" || versions.some((one) => signatureOf(one.work) === signatureOf(work));

export class Keeper {
  work: Work = [];
  /** The newest first. */
  versions: readonly Version[] = [];
  /** What would be gone if the page were closed. */
  unsaved: "work" | "versions" | undefined;
  isBlocked = false;
  /** Whether the browser had work for this page. */
  readonly isResumed: boolean;
  /** Whether what a page of format 1 saved has just taken the place of other work. */
  readonly isDisplaced: boolean = false;
  private savedAt = 0;
  private writes: readonly string[] = [];
  private lastWrite: string | undefined;
  private imported: string | undefined;
  private undoing: ((work: Work) => Work) | undefined;
  /** How things stood when a run of deletions began. */
  private peak: { key: string; text: string; work: Work } | undefined;

  constructor(
    private readonly handout: Handout,
    private readonly shelf: Shelf,
  ) {
    this.sync();
    const old = this.reach(() => shelf.firstFormat());
    if (old && fingerprint(old.text) !== this.imported) {
      this.imported = fingerprint(old.text);
      this.putAside(this.work, "Before work in an older page");
      this.isDisplaced = !isAmong([old], this.work);
      this.work = old.work;
      this.save();
    }
    this.isResumed = this.writes.length > 0;
  }

  get cells(): Shown[] {
    return layOut(this.handout, this.work);
  }

  get canUndo(): boolean {
    return this.undoing !== undefined;
  }

  /** All that can be brought back: our versions, and then the work of related pages. */
  get offers(): Version[] {
    const offers = [...this.versions];
    for (const other of this.reach(() => this.shelf.others()) ?? [])
      if (!isAmong(offers, other.work)) offers.push(other);
    return offers;
  }

  /** Whether a related page has saved other work since we last did. */
  get isBehind(): boolean {
    return (this.reach(() => this.shelf.others()) ?? []).some(
      ({ isCurrent, time = 0, work }) => isCurrent && time > this.savedAt && !isAmong([this], work),
    );
  }

  get unreadable(): Unreadable[] {
    return this.reach(() => this.shelf.unreadable()) ?? [];
  }

  /** Takes in what another tab has saved. */
  sync(): void {
    const saved = this.reach(() => this.shelf.news());
    if (saved === undefined) return;
    const ours = this.versions.filter(({ work }) => !isAmong(saved.versions, work));
    this.versions = [...ours, ...saved.versions].sort((a, b) => (b.time ?? 0) - (a.time ?? 0));
    const wasMissed = this.lastWrite !== undefined && !saved.writes.includes(this.lastWrite);
    if (wasMissed || this.unsaved === "work")
      this.putAside(this.work, "Before a change in another tab");
    ({ work: this.work, writes: this.writes, imported: this.imported } = saved);
    this.savedAt = saved.time;
    this.unsaved = this.peak = undefined;
    if (wasMissed) this.lastWrite = undefined;
    if (this.versions.length > saved.versions.length) this.save();
    // If that found no room, the work itself is still stored.
    this.unsaved &&= "versions";
  }

  /** `seen` is the cell as the student saw it, which another tab may have changed since. */
  type(seen: Shown, text: string): void {
    const shown = this.refresh(seen);
    const before = sourceOf(shown.cell);
    if (before !== sourceOf(seen.cell)) this.putAside(this.work, "From another tab");
    const peak =
      this.peak?.key === seen.key ? this.peak : { key: seen.key, text: before, work: this.work };
    if (shown.typed && isLoss(peak.text, text)) this.putAside(peak.work, "Before text was deleted");
    const addsNothing = deleted(before, text) === before.length - text.length;
    this.peak = shown.typed && addsNothing ? peak : undefined;
    this.work = withText(this.handout, this.work, shown, text);
    this.save({ mayDropVersions: true });
  }

  addAfter(seen: Shown): void {
    const shown = this.refresh(seen);
    this.work = withCellAfter(this.handout, this.work, shown);
    this.save();
  }

  /** Deletes a cell of the student's own, or gives one of the teacher's its text back. */
  clear(seen: Shown): void {
    const shown = this.refresh(seen);
    const { typed, index } = shown;
    if (typed === undefined) return;
    const at = Math.max(0, this.work.indexOf(typed));
    this.replace(
      (work) => without(work, shown),
      `Before a cell was ${index === undefined ? "deleted" : "reset"}`,
    );
    this.undoing = (work) => {
      const now = layOut(this.handout, work).find(({ key }) => key === shown.key) ?? shown;
      return without(work, now).toSpliced(at, 0, typed);
    };
  }

  /** The student has read the cell's news, and stays with their own text. */
  dismiss(seen: Shown): void {
    const { typed, index } = this.refresh(seen);
    if (typed === undefined) return;
    const of = index === undefined ? undefined : this.handout.places[index];
    this.work = withTyped(this.work, { ...typed, of });
    this.save();
  }

  replace(change: (work: Work) => Work, label: string): void {
    this.sync();
    const before = this.work;
    this.putAside(before, label);
    this.work = change(before);
    this.undoing = () => before;
    this.peak = undefined;
    this.save();
  }

  undo(): void {
    if (this.undoing) this.replace(this.undoing, "Before Undo");
  }

  private refresh(seen: Shown): Shown {
    this.sync();
    return this.cells.find(({ key }) => key === seen.key) ?? seen;
  }

  private putAside(work: Work, label: string): void {
    const signature = signatureOf(work);
    const others = this.versions.filter((one) => signatureOf(one.work) !== signature);
    if (signature !== "") this.versions = [{ time: Date.now(), label, work }, ...others];
  }

  /** Where room is short, typing takes that of the oldest versions. A click never does. */
  private save({ mayDropVersions = false } = {}): void {
    const { work, versions, imported } = this;
    const write = Math.random().toString(36).slice(2);
    const otherTabs = this.writes.filter((one) => one !== this.lastWrite);
    const writes = [write, ...otherTabs].slice(0, MOST_TABS);
    const { outline } = this.handout;
    const saved: Saved = { outline, time: Date.now(), work, versions, writes, imported };
    const fits = (count: number): boolean | undefined =>
      this.reach(() => this.shelf.write({ ...saved, versions: versions.slice(0, count) }));
    let count = versions.length;
    while (!fits(count)) {
      this.unsaved = "work";
      if (count === 0 || !mayDropVersions) return;
      count = Math.floor(count * 0.8);
    }
    [this.writes, this.lastWrite, this.savedAt] = [writes, write, saved.time];
    this.unsaved = count < versions.length ? "versions" : undefined;
  }

  private reach<T>(useStorage: () => T): T | undefined {
    try {
      return useStorage();
    } catch {
      this.isBlocked = true;
      return undefined;
    }
  }
}
