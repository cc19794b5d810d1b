// Fields that hold more than one coordinate.
import { quote } from "../../base/errors.js";
import { BadRow } from "../bad-rows.js";
import type { FileRecord } from "../records.js";
import type { Table } from "../table.js";

const POINT = /^POINT ?\((\S+) (\S+)\)$/;

/** Makes two columns of POINT(a b). */
export function withPointsSplit(table: Table): Table {
  const at = table.sample
    .map(({ fields }) => fields.findIndex((field) => POINT.test(field)))
    .find((index) => index >= 0);
  if (at === undefined) return table;
  const split = ({ line, fields }: FileRecord): FileRecord => ({
    line,
    fields: fields.toSpliced(
      at,
      1,
      ...(POINT.exec(fields[at])?.slice(1) ?? Array(2).fill(fields[at] ?? "")),
    ),
  });
  function* rows(): Generator<FileRecord> {
    for (const record of table.rows) yield split(record);
  }
  const { header, sample } = table;
  return { ...table, header: header && split(header), sample: sample.map(split), rows: rows() };
}

/** One of Porto's trips, as pairs of longitude and latitude. */
export function fixesIn(polyline: string, line: number): number[][] {
  const isFix = (fix: unknown): boolean =>
    Array.isArray(fix) && fix.length === 2 && fix.every(Number.isFinite);
  try {
    const fixes = JSON.parse(polyline);
    if (fixes.every(isFix)) return fixes;
  } catch {
    // It is no list, which the message covers.
  }
  throw new BadRow(
    `line ${line}: A polyline must be a list such as [[-8.61,41.14],[-8.62,41.15]], not ${quote(polyline)}.`,
  );
}
