import { InputError, quote } from "../base/errors.js";
import { BadRow } from "./bad-rows.js";
import type { Table } from "./table.js";

/** What programs write for a number that they lack. */
export const NO_VALUE = /^(na|nan|null|)$/i;

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** Thousands that cannot be decimals: 1 500, 1'500, 1,500.25 and 1.500,25. */
const GROUPED =
  /^[+-]?[1-9]\d{0,2}(?:([ '’\u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?:[.,]\d+)?|(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+)$/;
/** 1,500,000 may also be a list or an address, so it counts only where a number must stand. */
const MILLIONS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+$/;

const UNCLEAR_COMMA = /^-?[1-9]\d{0,2},\d{3}$/;
/** A typeset minus, and East Asian keyboards' digits. */
const NOT_ASCII = /[−０-９]/;

/** In ASCII and without its thousands' separators. Undefined if the field is no number. */
function plainNumber(text: string): string | undefined {
  if (NUMBER.test(text)) return text;
  if (NOT_ASCII.test(text)) return plainNumber(text.normalize("NFKC").replaceAll("−", "-"));
  const separator = GROUPED.exec(text)?.slice(1).find(Boolean);
  return separator && text.replaceAll(separator, "");
}

export const looksNumeric = (field: string): boolean => plainNumber(field) !== undefined;

/** Reads one file's numbers, with a decimal point or a decimal comma but not both. */
export class NumberReader {
  private firstMarked: { mark: string; field: string; line: number } | undefined = undefined;

  private readonly hasCommas: boolean;
  private readonly hasPoints: boolean;

  constructor(table?: Table) {
    this.hasCommas = table?.delimiter === ",";
    this.hasPoints = (table?.sample ?? []).some(({ fields }) =>
      fields.some((field) => /^-?[\d,]+\.\d+$/.test(field)),
    );
  }

  /** Undefined when the field is no number. */
  read(text: string, line: number): number | undefined {
    const field = plainNumber(text);
    if (field === undefined) return undefined;
    const mark = field.includes(".") ? "." : field.includes(",") ? "," : undefined;
    // Where commas separate, a quoted "1,200" may be either, unless other numbers have points.
    if (mark === "," && this.hasCommas && UNCLEAR_COMMA.test(field)) {
      if (this.hasPoints) return Number(field.replace(",", ""));
      throw new InputError(
        `line ${line}: ${quote(field)} may have a decimal comma or a thousands separator. Write it without the comma.`,
      );
    }
    if (mark !== undefined) {
      this.firstMarked ??= { mark, field: text, line };
      const first = this.firstMarked;
      if (first.mark !== mark) {
        throw new InputError(
          `line ${line}: ${quote(text)} and ${quote(first.field)} on line ${first.line} use different ` +
            "decimal marks. Use one mark, and no thousands separators.",
        );
      }
    }
    const value = Number(mark === "," ? field.replace(",", ".") : field);
    return Number.isFinite(value) ? value : undefined;
  }

  /** The same, in a column that holds only numbers. */
  expect(text: string, line: number): number | undefined {
    return (
      this.read(text, line) ?? (MILLIONS.test(text) ? Number(text.replace(/[.,]/g, "")) : undefined)
    );
  }

  require(text: string | undefined, line: number, what: string): number {
    const value = this.expect(text ?? "", line);
    if (value !== undefined) return value;
    throw new BadRow(`line ${line}: ${what} must be a number, not ${quote(text ?? "")}.`);
  }
}
