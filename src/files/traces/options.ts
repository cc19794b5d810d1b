/** What the user has said about a file. */
export interface ReadOptions {
  /** For each thing to read, a column's name or its number from 1. With null it has none. */
  readonly columns?: Readonly<Record<string, string | number | null | undefined>> | null;
  readonly delimiter?: string | null;
  readonly timeScale?: number;
  readonly lengthScale?: number | null;
  /** This one of `columns` is not the user's word, but a guess that is being tried. */
  readonly onTrial?: string;
}
