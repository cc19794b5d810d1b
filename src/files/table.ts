// The one reader of tables: traces, results, rosters and sheets of marks all come through here.

import { peek, rejoined } from "./peek.js";
import { type FileRecord, type RecordOptions, recordsIn } from "./records.js";
import {
  findLayout,
  type HeaderScore,
  hasRowNames,
  type Layout,
  SAMPLE_ROWS,
} from "./table-layout.js";

/** A table whose rows are yet to be read. */
export interface Table {
  readonly header: FileRecord | undefined;
  /** Titles and notes. */
  readonly above: readonly FileRecord[];
  /** The first of the rows. */
  readonly sample: readonly FileRecord[];
  readonly rows: Iterable<FileRecord>;
  readonly delimiter?: string;
}

export interface TableOptions extends RecordOptions {
  /** In place of the one that the content shows. */
  readonly delimiter?: string;
  /** For a file that shows none. */
  readonly fallback?: string;
  readonly headerScore: HeaderScore;
}

/** How much of a file its layout is judged by. */
const [OPENING_LINES, OPENING_CHARACTERS] = [500, 1 << 20];

/** Reads past what stands before any row: empty lines, comments, and Excel's `sep=`. */
function openingOf(lines: Iterable<string>, isText: boolean) {
  const source = lines[Symbol.iterator]();
  const opening: string[] = [];
  let [linesAbove, characters] = [0, 0];
  let declared: string | undefined;
  let comment: { line: number; text: string } | undefined;
  while (
    opening.length < OPENING_LINES &&
    (characters < OPENING_CHARACTERS || opening.length < 3)
  ) {
    const { done, value: text } = source.next();
    if (done) break;
    const named = opening.length === 0 ? /^"?sep=(.)"?[\s;,]*$/i.exec(text) : null;
    if (named) {
      declared = named[1];
      // A spreadsheet does not show this line.
      if (!isText) linesAbove++;
    } else if (opening.length === 0 && (isText ? /^\s*$/ : /^[\s;,]*$|^\s*#/).test(text)) {
      linesAbove++;
      if (text.includes("#")) comment = { line: linesAbove, text: text.replace(/^\s*#+ */, "") };
    } else {
      opening.push(text);
      characters += text.length;
    }
  }
  return { opening, linesAbove, declared, comment, all: rejoined(opening, source) };
}

/** Files that were joined end to end have the header again. */
function repeats(fields: readonly string[], header: readonly string[]): boolean {
  return (
    header.length > 1 &&
    fields[0].trim() === header[0] &&
    header.every((name, at) => name === (fields[at] ?? "").trim()) &&
    fields.slice(header.length).every((field) => field.trim() === "")
  );
}

/** Parts a CSV or similar file, as programs, spreadsheets and people save them, into its header and its rows. */
export function openTable(lines: Iterable<string>, options: TableOptions): Table {
  const { isText = false, headerScore } = options;
  const { opening, linesAbove, declared, comment, all } = openingOf(lines, isText);
  const layoutWith = (given: string | undefined): Layout =>
    findLayout({ lines: opening, linesAbove, comment, isText }, given, headerScore);
  const shown = layoutWith(options.delimiter ?? declared);
  const { delimiter, header, above, start } =
    shown.delimiter === undefined && options.fallback ? layoutWith(options.fallback) : shown;
  const names = header?.fields.map((name) => name.trim()) ?? [];
  function* body(): Generator<FileRecord> {
    for (const record of recordsIn(all, delimiter, options, linesAbove))
      if (record.line >= start && !repeats(record.fields, names)) yield record;
  }
  const [sample, rows] = peek(body(), SAMPLE_ROWS);
  const fields = hasRowNames(names, sample, delimiter, opening) ? ["", ...names] : names;
  return { header: header && { line: header.line, fields }, above, sample, rows, delimiter };
}
