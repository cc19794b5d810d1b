// Splits lines into rows of fields, once the delimiter is known.
import { foldName } from "../base/errors.js";
import { BadRow } from "./bad-rows.js";

/** One row of a delimited file. */
export interface FileRecord {
  readonly line: number;
  readonly fields: string[];
}

export interface RecordOptions {
  /** People's text is kept as it is, has no comments, and has its rows numbered as in a spreadsheet. */
  readonly isText?: boolean;
  /** Takes the fault of a row that cannot be split. Without it, the file is refused. */
  readonly onBroken?: (fault: BadRow) => void;
}

const MAX_LINES_IN_FIELD = 100;
/** Below the first row, "#news" is an id, and a comment needs a space after its mark. Markdown's fences go too. */
const COMMENT = /^\s*(#+(\s|$)|```\w*$)/;

type Splitter = (text: string, nextLine: () => string | undefined) => string[] | undefined;

/**
 * Splits a row that has quotation marks, and gives undefined if one is never closed. Beyond
 * RFC 4180, it takes R's backslashes, spaces round a quoted field, and runs of white space.
 */
function quotedSplitter(delimiter: string | undefined): Splitter {
  const gap = delimiter === " " ? "\\s+" : (delimiter?.replace(/\W/g, "\\$&") ?? "$");
  const padding = delimiter === " " ? "" : "[ \\ufeff]*";
  const opening = new RegExp(`${padding}"`, "y");
  const closing = new RegExp(`${padding}(?:${gap}|$)`, "y");
  const boundary = new RegExp(`${gap}|$`, "g");
  return (first, nextLine) => {
    let [text, at] = [delimiter === " " ? first.trimStart() : first, 0];
    const find = (pattern: RegExp, from: number): RegExpExecArray | null => {
      pattern.lastIndex = from;
      return pattern.exec(text);
    };
    const fields: string[] = [];
    for (;;) {
      let end: RegExpExecArray | null = null;
      if (find(opening, at)) {
        let [field, from] = ["", opening.lastIndex];
        let [hasStray, isContinued, hasEscapes] = [false, false, false];
        while (end === null) {
          const mark = text.indexOf('"', from);
          if (mark < 0) {
            // As in "Bob" Smith, the marks are part of the text.
            if (hasStray) break;
            field += `${text.slice(from)}\n`;
            const next = nextLine();
            if (next === undefined) return undefined;
            [text, from, isContinued] = [next, 0, true];
            continue;
          }
          const isDoubled = text[mark + 1] === '"';
          const after = find(closing, mark + 1);
          const isEscaped: boolean =
            text[mark - 1] === "\\" && (hasEscapes || (!isDoubled && after === null));
          field += text.slice(from, isEscaped ? mark - 1 : mark);
          from = mark + (isDoubled && !isEscaped ? 2 : 1);
          hasEscapes ||= isEscaped;
          if (isEscaped || isDoubled) field += '"';
          else if (after) end = after;
          // This mark opens a field of a later row, which would be swallowed.
          else if (isContinued) return undefined;
          else [field, hasStray] = [`${field}"`, true];
        }
        if (end) fields.push(field);
      }
      if (end === null) {
        end = find(boundary, at) as RegExpExecArray;
        fields.push(text.slice(at, end.index));
      }
      at = end.index + end[0].length;
      const hasEmptyLast = delimiter && delimiter !== " " && end[0].endsWith(delimiter);
      if (at === text.length && !hasEmptyLast) return fields;
    }
  };
}

function splitPlain(text: string, delimiter: string | undefined): string[] {
  if (delimiter === undefined) return [text];
  return delimiter === " " ? text.trim().split(/\s+/) : text.split(delimiter);
}

const isFilled = (field: string): boolean => field.trim() !== "";

/** The rows that hold something. A space as the delimiter stands for any run of white space. */
export function* recordsIn(
  lines: Iterable<string>,
  delimiter: string | undefined,
  { isText = false, onBroken }: RecordOptions,
  linesAbove = 0,
): Generator<FileRecord> {
  const source = lines[Symbol.iterator]();
  const splitQuoted = quotedSplitter(delimiter);
  /** The further lines of this row; and, last first, those that a broken row has given back. */
  const [taken, returned]: string[][] = [[], []];
  const read = (): string | undefined => returned.pop() ?? source.next().value;
  const nextLine = (): string | undefined => {
    const text = isText || taken.length < MAX_LINES_IN_FIELD ? read() : undefined;
    if (text !== undefined) taken.push(text);
    return text;
  };
  let line = linesAbove;
  for (let text = read(); text !== undefined; text = read()) {
    line++;
    if (!isText && COMMENT.test(text)) continue;
    const fields = text.includes('"') ? splitQuoted(text, nextLine) : splitPlain(text, delimiter);
    if (fields === undefined) {
      const fault = new BadRow(
        `${isText ? "row" : "line"} ${line}: A quotation mark is never closed.`,
      );
      if (onBroken === undefined) throw fault;
      onBroken(fault);
      while (taken.length > 0) returned.push(taken.pop() as string);
      continue;
    }
    if (!isText) for (let at = 0; at < fields.length; at++) fields[at] = fields[at].trim();
    if (fields.some(isFilled) && (isText || !/^[\s;,"]*$/.test(text))) yield { line, fields };
    if (taken.length === 0) continue;
    if (!isText) line += taken.length;
    taken.length = 0;
  }
}

/** The known name that `name` is a spelling of, or `name` itself. */
export function knownSpelling(name: string, known: readonly string[]): string {
  if (known.includes(name)) return name;
  return known.find((candidate) => foldName(candidate) === foldName(name)) ?? name;
}
