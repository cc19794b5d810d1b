// What a page keeps in the browser's storage.
import { isRecord } from "../../../base/errors.js";
import { type Notebook, parseNotebook } from "../../../jupyter/cells.js";
import type { Outline } from "./handout.js";
import type { Typed, Work } from "./work.js";

const FORMAT = 2;

export interface Version {
  /** When it was put aside, in milliseconds since 1970. */
  readonly time?: number;
  readonly label: string;
  readonly work: Work;
}

export interface Saved {
  readonly outline: Outline;
  readonly time: number;
  readonly work: Work;
  /** The newest first. */
  readonly versions: readonly Version[];
  /** The last write of each recent tab that this builds on. */
  readonly writes: readonly string[];
  /** The fingerprint of the work in format 1 that has been taken in. */
  readonly imported?: string;
}

/** Format 1 is the whole notebook. */
export type Content = { saved: Saved } | { notebook: Notebook } | { fault: string };

const isText = (value: unknown): boolean => typeof value === "string";
const isListOf = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(isItem);

const isPlace = (place: unknown): boolean => isRecord(place) && Object.values(place).every(isText);

const isTyped = (typed: unknown): boolean =>
  isRecord(typed) &&
  [typed.key, typed.type, typed.text].every(isText) &&
  isListOf(typed.after, isPlace) &&
  (typed.of === undefined || isPlace(typed.of));

const isVersion = (version: unknown): boolean =>
  isRecord(version) && isText(version.label) && isListOf(version.work, isTyped);

function isSaved({ outline, work, versions, writes }: Saved): boolean {
  return (
    isRecord(outline) &&
    isText(outline.title) &&
    [outline.answers, outline.prints, writes].every((list) => isListOf(list, isText)) &&
    isListOf(work, isTyped) &&
    isListOf(versions, isVersion)
  );
}

/** Numbers its values, and keeps equal ones once. */
class Pool {
  readonly values: object[] = [];
  private readonly numbers = new Map<object | string, number>();

  numberOf<T extends object>(value: T, pack: (value: T) => object = (same) => same): number {
    const known = this.numbers.get(value);
    if (known !== undefined) return known;
    const packed = pack(value);
    const text = JSON.stringify(packed);
    const number = this.numbers.get(text) ?? this.values.push(packed) - 1;
    this.numbers.set(value, number).set(text, number);
    return number;
  }
}

/** Versions share most of their cells and pictures, and a host has only about 5 MB for all its pages. So each is stored once. */
export function formatSaved(saved: Saved): string {
  const [cells, pictures] = [new Pool(), new Pool()];
  const packCell = ({ attachments, ...rest }: Typed): object => ({
    ...rest,
    attachments: attachments && pictures.numberOf(attachments),
  });
  const pack = ({ work }: { work: Work }): number[] =>
    work.map((typed) => cells.numberOf(typed, packCell));
  return JSON.stringify({
    version: FORMAT,
    ...saved,
    work: pack(saved),
    versions: saved.versions.map((one) => ({ ...one, work: pack(one) })),
    cells: cells.values,
    pictures: pictures.values,
  });
}

export function readContent(text: string): Content {
  try {
    const { version, cells, pictures, ...rest } = JSON.parse(text);
    if (version > FORMAT) return { fault: "a newer page saved it" };
    if (version !== FORMAT) return { notebook: parseNotebook(text) };
    for (const cell of cells) cell.attachments = pictures[cell.attachments];
    for (const holder of [rest, ...rest.versions])
      holder.work = holder.work.map((number: number) => cells[number]);
    if (isSaved(rest)) return { saved: rest };
  } catch {
    // Whatever is wrong with it, the answer is the same.
  }
  return { fault: "it is damaged" };
}
