// Finds a table's delimiter and header from its first lines.
import { nearlyAll } from "./bad-rows.js";
import { type FileRecord, recordsIn } from "./records.js";

/** How much the row at an index looks like the header: 0 for not at all. The first of the best is taken. */
export type HeaderScore = (rows: readonly FileRecord[], at: number) => number;

/** A header with this score or more also settles the delimiter. */
export const SURE = 2;
export const SAMPLE_ROWS = 40;

/** In order of preference. */
const DELIMITERS = ["\t", ";", ",", "|", "::"];
const STAMP = /^\[?\d[\d.,:/TZ+-]*\]?$/;
const MAX_TITLE_LINES = 5;
const MAX_ROWS_ABOVE_HEADER = 30;

interface Opening {
  readonly lines: readonly string[];
  readonly linesAbove: number;
  /** The last comment above the rows. Some programs put their header there. */
  readonly comment: { line: number; text: string } | undefined;
  readonly isText: boolean;
}

export interface Layout {
  readonly delimiter: string | undefined;
  readonly header: FileRecord | undefined;
  readonly score: number;
  readonly above: readonly FileRecord[];
  /** The rows start at this line or after it. */
  readonly start: number;
}

function firstRows({ lines, linesAbove, isText }: Opening, delimiter?: string): FileRecord[] {
  const rows: FileRecord[] = [];
  for (const row of recordsIn(lines, delimiter, { isText, onBroken() {} }, linesAbove))
    if (rows.push(row) === SAMPLE_ROWS) break;
  return rows;
}

/** Whether the delimiter splits most rows. Titles and the odd broken line do not count. */
function splitsMost(rows: readonly FileRecord[], delimiter: string): boolean {
  // An IPv6 address has one "::".
  const split = rows.filter(({ fields }) => fields.length > (delimiter === "::" ? 2 : 1));
  if (split.length <= rows.length / 2) return false;
  // Spaces also stand inside names, so they must give one width, or follow a time as in a log.
  if (delimiter !== " " || nearlyAll(rows, ({ fields }) => STAMP.test(fields[0]))) return true;
  const widths = split.map(({ fields }) => fields.length);
  return widths.some((width) => widths.filter((other) => other === width).length > rows.length / 2);
}

function layoutUnder(opening: Opening, delimiter: string | undefined, score: HeaderScore): Layout {
  const { comment, isText } = opening;
  const all = firstRows(opening, delimiter);
  const firstWide = all.findIndex(({ fields }) => fields.filter(Boolean).length > 1);
  const titles = !isText && firstWide > 0 && firstWide <= MAX_TITLE_LINES ? firstWide : 0;
  const rows = all.slice(titles);
  const scores = rows.slice(0, MAX_ROWS_ABOVE_HEADER).map((_, at) => score(rows, at));
  const best = Math.max(0, ...scores);
  if (best > 0) {
    const at = titles + scores.indexOf(best);
    const [header, above] = [all[at], all.slice(0, at)];
    return { delimiter, header, score: best, above, start: header.line + 1 };
  }
  const plain = { delimiter, above: all.slice(0, titles), start: titles && rows[0].line };
  const [hidden] = comment
    ? firstRows({ ...opening, lines: [comment.text], linesAbove: comment.line - 1 }, delimiter)
    : [];
  const fits = hidden?.fields.length > 1 && hidden.fields.length === rows[0]?.fields.length;
  const hiddenScore = fits ? score([hidden], 0) : 0;
  return { ...plain, header: hiddenScore > 0 ? hidden : undefined, score: hiddenScore };
}

/** Any sentence splits at its spaces, so a header counts only above rows that split alike. */
function isSpacedTable(opening: Opening, { header, start }: Layout): boolean {
  const width = header?.fields.length ?? 0;
  const isQuoted = opening.lines.some((text) => text.startsWith(`"${header?.fields[0]}"`));
  return (
    (isQuoted || width > 2) &&
    firstRows(opening, " ").every(
      ({ line, fields }) => line < start || [width, width + 1].includes(fields.length),
    )
  );
}

export function findLayout(
  opening: Opening,
  given: string | undefined,
  score: HeaderScore,
): Layout {
  if (given !== undefined) return layoutUnder(opening, given, score);
  const { lines, isText } = opening;
  const used = DELIMITERS.filter((one) => lines.some((text) => text.includes(one)));
  const shown = (isText ? used : [...used, " "]).find((one) =>
    splitsMost(firstRows(opening, one), one),
  );
  const likeliest = layoutUnder(opening, shown, score);
  const isWide = (layout: Layout): boolean =>
    layout.score >= SURE && (layout.header as FileRecord).fields.length > 1;
  if (isWide(likeliest) && shown !== " ") return likeliest;
  const others = used.filter((one) => one !== shown).map((one) => layoutUnder(opening, one, score));
  const settled = others.find((layout) => isWide(layout) && layout.score >= likeliest.score);
  if (settled) return settled;
  if (likeliest.score >= SURE)
    // Under a lone heading, "Quill, Ada" is one name.
    return isText && shown === "," ? layoutUnder(opening, undefined, score) : likeliest;
  const spaced = layoutUnder(opening, " ", score);
  return isWide(spaced) && isSpacedTable(opening, spaced) ? spaced : likeliest;
}

/** A first column with such a name counts up by itself. */
const COUNTING = /^(seed|id|no\.?|nr\.?|number|#|question)$/i;

/** R's write.table and pandas' to_string give the rows' names no heading. */
export function hasRowNames(
  header: readonly string[],
  sample: readonly FileRecord[],
  delimiter: string | undefined,
  lines: readonly string[],
): boolean {
  const longer = sample.filter(({ fields }) => fields.length === header.length + 1);
  const names = longer.map(({ fields }) => fields[0]);
  if (
    !header.at(-1) ||
    // The last row may have been cut short.
    longer.length < Math.max(sample.length - 1, Math.min(sample.length, 2)) ||
    !longer.some(({ fields }) => fields.at(-1)?.trim()) ||
    new Set(names).size < names.length
  )
    return false;
  const isQuoted = [header[0], names[0]].every((field) =>
    lines.some((text) => text.startsWith(`"${field}"`)),
  );
  const areNumbers = names.every((name) => /^\d+$/.test(name));
  if (delimiter === " ") return isQuoted || areNumbers;
  // Otherwise the field too many may be a note at the end, or come of a decimal comma.
  const counts = names.every((name, at) => name === String(at + 1));
  return isQuoted
    ? areNumbers
    : counts && !COUNTING.test(header[0]) && (names.length > 1 || delimiter !== ",");
}
