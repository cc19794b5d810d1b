// Work as a notebook, and a notebook as work.
import { isRecord } from "../../../base/errors.js";
import { isStudents, isTeachers, kindOf } from "../../../course/roles.js";
import { type Notebook, type NotebookCell, sourceOf } from "../../../jupyter/cells.js";
import {
  checksum,
  fingerprint,
  type Handout,
  hasSameId,
  isEditable,
  outlineOf,
  type Place,
  placeOf,
} from "./handout.js";
import { layOut, nearest, OWN, type Typed, type Work } from "./work.js";

const MOST_GUESSES = 512;

const stampOf = ({ metadata }: Notebook): Record<string, unknown> =>
  isRecord(metadata?.coopcache) ? metadata.coopcache : {};

/** It notes how each cell was handed out, so that a later release can tell which are untouched. */
export function toNotebook(handout: Handout, work: Work): Notebook {
  const { notebook, places } = handout;
  const shown = layOut(handout, work);
  const handedOut = Object.fromEntries(
    shown.flatMap(({ cell, index, typed }) =>
      index === undefined ? [] : [[cell.id, (typed?.of ?? places[index]).print ?? ""]],
    ),
  );
  const coopcache = { version: 1, ...stampOf(notebook), handedOut };
  return {
    ...notebook,
    metadata: { ...notebook.metadata, coopcache },
    cells: shown.map(({ cell }) => cell),
  };
}

/** A student may have rebuilt the notebook, so its title is enough. */
export function isNotebookOf(handout: Handout, notebook: Notebook): boolean {
  const outline = outlineOf(notebook);
  return (
    (outline.title !== "" && outline.title === handout.outline.title) ||
    handout.isReleaseOf(outline)
  );
}

const isAdded = ({ id }: NotebookCell): boolean => String(id).startsWith(OWN);

/** The cell of this release that it seems to be. */
function twinOf(handout: Handout, cell: NotebookCell): NotebookCell | undefined {
  const place = placeOf(cell);
  const numbered = handout.places.findIndex((own) => hasSameId(place, own));
  return handout.notebook.cells[isAdded(cell) ? numbered : (handout.find(place) ?? numbered)];
}

/**
 * The fingerprint of each cell as it was handed out, or undefined for one that the student added.
 * A released notebook has only a checksum of all its texts, so we try the likely ones against that.
 */
function printsHandedOut(handout: Handout, notebook: Notebook): (string | undefined)[] | undefined {
  const { handedOut, studentCopy } = stampOf(notebook);
  const { cells } = notebook;
  if (isRecord(handedOut) && cells.some(({ id }) => String(id) in handedOut))
    return cells
      .map(({ id }) => handedOut[String(id)])
      .map((print) => (typeof print === "string" ? print : undefined));
  if (studentCopy === undefined) return undefined;
  const twins = cells.map((cell) => twinOf(handout, cell)).map((twin) => twin && sourceOf(twin));
  const printsOf = (texts: (string | undefined)[]): (string | undefined)[] =>
    texts.map((text) => (text === undefined ? text : fingerprint(text)));
  if (studentCopy === stampOf(handout.notebook).studentCopy) return printsOf(twins);

  let guesses: (string | undefined)[][] = [[]];
  for (const [index, cell] of cells.entries()) {
    const twin = twins[index];
    const isStub = isStudents(kindOf(cell)) && twin !== undefined;
    const texts = isStub || isAdded(cell) ? [twin] : [...new Set([sourceOf(cell), twin])];
    guesses = texts.flatMap((text) => guesses.map((guess) => [...guess, text]));
    guesses.splice(MOST_GUESSES);
  }
  const right = guesses.find(
    (texts) => checksum(JSON.stringify(texts.filter((text) => text !== undefined))) === studentCopy,
  );
  return right && printsOf(right);
}

/** What a student typed in a notebook. One that a page has stored can hold typing only where a page allows it. */
export function workIn(handout: Handout, notebook: Notebook, { isStored = false } = {}): Work {
  const prints = printsHandedOut(handout, notebook);
  const work: Typed[] = [];
  const above: Place[] = [];
  for (const [index, cell] of notebook.cells.entries()) {
    const [place, text, twin] = [placeOf(cell), sourceOf(cell), twinOf(handout, cell)];
    const print = prints?.[index];
    const isOwn = print === undefined && !twin && !place.gradeId && (!isStored || isAdded(cell));
    const of = isOwn ? undefined : { ...place, print: print || undefined };
    const isFixed = isStored ? !isEditable(cell) : !prints && isTeachers(kindOf(cell));
    const isUntouched =
      isFixed || print === place.print || (twin && placeOf(twin).print === place.print);
    if (isOwn || !isUntouched) {
      const { cell_type: type, attachments } = cell;
      const key = OWN + fingerprint(JSON.stringify([index, type, text]));
      const hasPictures =
        isRecord(attachments) &&
        JSON.stringify(attachments) !== JSON.stringify(twin?.attachments ?? {});
      const after = nearest(above);
      work.push({ key, type, text, of, after, ...(hasPictures && { attachments }) });
    }
    if (of) above.push({ ...place, print: of.print ?? place.print });
  }
  return work;
}
