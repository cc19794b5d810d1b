import { within } from "../base/errors.js";
import { openTable } from "./table.js";
import { SURE } from "./table-layout.js";
import { readText } from "./text.js";

/** A small table of people's text, such as a roster or a sheet of marks. */
export interface Sheet {
  /** Trimmed. Empty if no row is the header, and then all of them are in `rows`. */
  header: readonly string[];
  /** Titles and notes. */
  above: readonly string[][];
  /** Each field is as it was typed. `line` is the row's number in a spreadsheet. */
  rows: readonly { line: number; fields: readonly string[] }[];
}

const MAX_LENGTH = 200e6;

/** Loses only the empty rows, and exact copies of the header. */
export function readSheet(path: string, isHeader: (fields: readonly string[]) => boolean): Sheet {
  /** Some programs put their header behind a comment's mark. */
  const accepted = (fields: readonly string[]): string[] | undefined => {
    const names = fields.map((name) => name.trim());
    return [names, names.with(0, names[0].replace(/^#+\s*/, ""))].find((one) => isHeader(one));
  };
  return within(path, () => {
    const { header, above, rows } = openTable(readText(path, MAX_LENGTH).split("\n"), {
      isText: true,
      headerScore: (first, at) => (accepted(first[at].fields) ? SURE : 0),
    });
    return {
      header: header ? (accepted(header.fields) ?? header.fields) : [],
      above: above.map(({ fields }) => fields),
      rows: [...rows],
    };
  });
}
