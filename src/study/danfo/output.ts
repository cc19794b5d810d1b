// `toCSV` quotes its fields and keeps labels, and derived frames can write themselves too.
import { isMissing, labelledCells } from "../../analysis/table.js";
import { writeAtomically } from "../../files/write.js";
import { type Data, mend, type Parts } from "./parts.js";

interface CsvOptions {
  sep?: string;
  header?: boolean;
  filePath?: string;
}

function csvText(data: Data, { sep = ",", header = true }: CsvOptions): string {
  const field = (value: unknown): string => {
    const text = isMissing(value) ? "" : String(value);
    return text.includes(sep) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const { columns, values } = labelledCells(data);
  // danfo writes a bare Series as one line.
  if (data.$isSeries && columns.length === 1) return data.values.map(field).join(sep);
  // Readers skip a blank line, so a lone missing value is quoted.
  const line = (cells: readonly unknown[]): string => `${cells.map(field).join(sep) || '""'}\n`;
  return (header ? line(columns) : "") + values.map(line).join("");
}

export function mendOutput({ danfo, csv }: Parts): void {
  mend(csv, "$toCSV", (_: object, __, data: Data, options: CsvOptions = {}) => {
    const [text, path] = [csvText(data, options), options.filePath];
    if (path === undefined) return text;
    writeAtomically(path.endsWith(".csv") ? path : `${path}.csv`, text);
    return undefined;
  });
  for (const name of ["toCSV", "toJSON", "toExcel"] as const) {
    mend(danfo.NDframe.prototype, name, (self: Data, _, options?: object): unknown =>
      Reflect.apply(danfo[name], undefined, [self, options]),
    );
  }
}
