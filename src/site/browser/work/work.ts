// A student's work is only what they typed. So it fits any release, and an untouched cell is always the newest.
import { type NotebookCell, sourceOf, toLines } from "../../../jupyter/cells.js";
import {
  type Handout,
  hasSameGradeId,
  hasSameId,
  hasSameLastingId,
  hasSamePlainText,
  isEditable,
  type Place,
} from "./handout.js";

export interface Typed {
  /** Its id, when it stands as a cell of its own. */
  readonly key: string;
  readonly type: string;
  readonly text: string;
  readonly attachments?: NotebookCell["attachments"];
  /** The teacher's cell that it was typed in. A cell that the student added has none. */
  readonly of?: Place;
  /** A few of the teacher's cells above it, the nearest first. */
  readonly after: readonly Place[];
}

export type Work = readonly Typed[];

/** A cell of the page. */
export interface Shown {
  readonly key: string;
  readonly cell: NotebookCell;
  /** Its index in the handout, unless it is the student's own. */
  readonly index?: number;
  readonly typed?: Typed;
  /**
   * The teacher has `changed` the cell since the student typed in it, or `removed` it. Where it only
   * `differs`, we cannot tell which of them wrote this text.
   */
  readonly news?: "changed" | "removed" | "differs";
}

export const OWN = "added-";

/** What to keep as `after`, of all the places above a cell. */
export const nearest = (above: readonly Place[]): Place[] => above.slice(-3).reverse();

/** What was typed in each of the handout's cells, by their indices. */
function match({ notebook, places }: Handout, work: Work): Map<number, Typed> {
  const signs: ((of: Place, own: Place, followsSame: boolean) => boolean)[] = [
    hasSameGradeId,
    (of, own) => hasSamePlainText(of, own) && hasSameId(of, own),
    hasSamePlainText,
    hasSameLastingId,
    (of, own, followsSame) =>
      followsSame && (of.print === own.print || (hasSameId(of, own) && !own.gradeId)),
  ];
  const found = new Map<number, Typed>();
  const left = new Set(work);
  for (const isSame of signs) {
    for (const typed of left) {
      const { of, type, after } = typed;
      const index = notebook.cells.findIndex(
        (cell, at) =>
          of &&
          !found.has(at) &&
          isEditable(cell) &&
          (cell.cell_type === type || isSame === hasSameGradeId) &&
          isSame(of, places[at], after[0]?.print === places[at - 1]?.print),
      );
      if (index < 0) continue;
      found.set(index, typed);
      left.delete(typed);
    }
  }
  return found;
}

const contentOf = ({ text, attachments }: Typed): Pick<NotebookCell, "source" | "attachments"> => ({
  source: text ? toLines(text) : [],
  ...(attachments && { attachments }),
});

function ownCell(typed: Typed): Shown {
  const { key, type, of } = typed;
  const blank = type === "code" && { outputs: [], execution_count: null };
  const cell = { cell_type: type, id: key, metadata: {}, ...blank, ...contentOf(typed) };
  return { key, cell, typed, news: of && "removed" };
}

function handedOutCell({ notebook, places }: Handout, index: number, typed?: Typed): Shown {
  const [key, cell, own] = [`cell-${index + 1}`, notebook.cells[index], places[index]];
  if (typed === undefined) return { key, cell, index };
  const print = typed.of?.print;
  const shown = { key, cell: { ...cell, ...contentOf(typed) }, index, typed };
  if (print === own.print || typed.text === sourceOf(cell)) return shown;
  return { ...shown, news: print ? "changed" : own.gradeId ? undefined : "differs" };
}

/** The handout with the work in it. What has no place there stands as a cell of its own. */
export function layOut(handout: Handout, work: Work): Shown[] {
  const found = match(handout, work);
  const placed = new Set(found.values());
  const rows = handout.places.map((_, index) => [handedOutCell(handout, index, found.get(index))]);
  const top: Shown[] = [];
  for (const typed of work.filter((one) => !placed.has(one))) {
    const [index = rows.length - 1] = typed.after.flatMap((place) => handout.find(place) ?? []);
    (typed.after.length === 0 ? top : (rows[index] ?? top)).push(ownCell(typed));
  }
  return [...top, ...rows.flat()];
}

const newKey = (): string => OWN + Math.random().toString(36).slice(2, 12);

export const without = (work: Work, { typed }: Shown): Work =>
  work.filter(({ key }) => key !== typed?.key);

/** Puts it in place of its earlier self, or else at the end. */
export const withTyped = (work: Work, typed: Typed): Work =>
  work.some(({ key }) => key === typed.key)
    ? work.map((one) => (one.key === typed.key ? typed : one))
    : [...work, typed];

export function withText(handout: Handout, work: Work, shown: Shown, text: string): Work {
  const { index, typed, cell } = shown;
  if (index === undefined) return withTyped(work, { ...(typed as Typed), text });
  if (text === sourceOf(handout.notebook.cells[index]) && !typed?.attachments)
    return without(work, shown);
  const [of, after] = [handout.places[index], nearest(handout.places.slice(0, index))];
  return withTyped(work, { key: newKey(), type: cell.cell_type, of, after, ...typed, text });
}

/** Adds an empty cell of code just below that one. */
export function withCellAfter(handout: Handout, work: Work, { index, typed }: Shown): Work {
  const isOwn = index === undefined;
  const after = isOwn ? (typed as Typed).after : nearest(handout.places.slice(0, index + 1));
  const at = isOwn ? work.findIndex(({ key }) => key === typed?.key) + 1 : 0;
  return work.toSpliced(at, 0, { key: newKey(), type: "code", text: "", after });
}

const signatures = new WeakMap<Work, string>();

/** Equal for two pieces of work that hold the same. It is empty if they hold nothing. */
export function signatureOf(work: Work): string {
  const signature =
    signatures.get(work) ??
    work
      .filter(({ text, attachments }) => text !== "" || attachments)
      .map(({ of, text, attachments }) =>
        JSON.stringify([of?.gradeId ?? of?.id, text, attachments]),
      )
      .sort()
      .join();
  signatures.set(work, signature);
  return signature;
}
