import { InputError, quote } from "../base/errors.js";

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

export const looksNumeric = (field: string): boolean => NUMBER.test(field);

/** Reads one file's numbers, with a decimal point or a decimal comma but not both. */
export class NumberReader {
  private firstMarked: { mark: string; field: string; line: number } | undefined = undefined;

  constructor(private readonly delimiter?: string) {}

  /** Undefined when the field is no number. */
  read(text: string, line: number): number | undefined {
    const field = text[0] === "−" ? `-${text.slice(1)}` : text;
    if (!looksNumeric(field)) return undefined;
    const mark = [".", ","].find((sign) => field.includes(sign));
    // Where commas separate, a quoted "1,200" may be either.
    if (mark === "," && this.delimiter === "," && /^-?[1-9]\d{0,2},\d{3}$/.test(field))
      throw new InputError(
        `line ${line}: ${quote(field)} may have a decimal comma or a thousands separator. Write it without the comma.`,
      );
    if (mark !== undefined) {
      this.firstMarked ??= { mark, field, line };
      const first = this.firstMarked;
      if (first.mark !== mark) {
        throw new InputError(
          `line ${line}: ${quote(field)} and ${quote(first.field)} on line ${first.line} use different ` +
            "decimal marks. Use one mark, and no thousands separators.",
        );
      }
    }
    const value = Number(mark === "," ? field.replace(",", ".") : field);
    return Number.isFinite(value) ? value : undefined;
  }

  require(text: string | undefined, line: number, what: string): number {
    const value = this.read(text ?? "", line);
    if (value !== undefined) return value;
    throw new InputError(`line ${line}: ${what} must be a number, not ${quote(text ?? "")}.`);
  }
}
