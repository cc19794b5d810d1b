// Finds and orders the site's passages, and marks what matched. It touches no page.
import MiniSearch, { type SearchResult } from "minisearch";

export interface Passage {
  readonly href: string;
  /** The title of the page, unless the heading is that title. */
  readonly page: string;
  readonly heading: string;
  readonly text: string;
  /** A chapter's passage is the opening of a notebook. */
  readonly kind: "chapter" | "page" | "section" | "figure";
}

/** Text in pieces, of which every second one matched. */
export type Marked = readonly string[];

export interface Result extends Pick<Passage, "href" | "page"> {
  readonly heading: Marked;
  readonly excerpt: Marked;
}

/** "E-LRU" and "8.2" are one word each. */
const WORD = /[\p{L}\p{N}]+(?:(?:[-_]|(?<=\d)\.(?=\d))[\p{L}\p{N}]+)*/gu;
const [BEFORE, AFTER] = [60, 200];
const LEAST_PREFIX = 3;
const WEIGHTS = { chapter: 4, page: 2, section: 1, figure: 0.5 };

const folded = (word: string): string => word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const wordsIn = (text: string): string[] => (text.match(WORD) ?? []).map(folded);
const partsOf = (word: string): string[] => word.split(/[-_]/);

/** "thesis-8.2a" is also found by "thesis", "8.2a" and "8.2". */
function formsOf(word: string): string[] {
  const parts = [word, ...partsOf(word)];
  return [...new Set(parts.flatMap((part) => [part, part.replace(/(?<=\d)[a-z]$/, "")]))];
}

/** A number is not the start of a longer one. */
const mayGoOn = (word: string): boolean => word.length >= LEAST_PREFIX && !/\d$/.test(word);

function matchesIn(text: string, terms: readonly string[]): RegExpExecArray[] {
  return [...text.matchAll(WORD)].filter(([word]) =>
    formsOf(folded(word)).some((form) => terms.includes(form)),
  );
}

function marked(text: string, terms: readonly string[]): Marked {
  const cuts = matchesIn(text, terms).flatMap((one) => [one.index, one.index + one[0].length]);
  return [0, ...cuts].map((from, index) => text.slice(from, cuts[index]));
}

/** The whole words round the place that has the most terms close together. */
function excerptOf(text: string, terms: readonly string[]): string {
  const matches = matchesIn(text, terms);
  const variety = matches.map(({ index }, first) => {
    const near = matches.slice(first, first + terms.length);
    return new Set(near.filter((one) => one.index < index + BEFORE).map(([word]) => folded(word)))
      .size;
  });
  const at = matches[variety.indexOf(Math.max(...variety))]?.index ?? 0;
  const from = at > BEFORE ? text.lastIndexOf(" ", at - BEFORE) + 1 : 0;
  const to = text.indexOf(" ", at + AFTER);
  return (from > 0 ? "…" : "") + (to < 0 ? text.slice(from) : `${text.slice(from, to)}…`);
}

/** What is named by the query comes before what only mentions it: a page's title, then a heading. */
function standingOf({ href, heading, kind }: Passage, query: readonly string[]): number {
  // A chapter's title states its outcome, and its file names its scheme.
  const file = kind === "chapter" ? wordsIn(href).flatMap(partsOf).slice(1, -1) : [];
  const words = [...wordsIn(heading), ...file];
  const at = words.findIndex((_, start) =>
    query.every((word, index) => words[start + index] === word),
  );
  if (at < 0) return 0;
  const isWhole = words.length === query.length;
  const isNumbered = at === 0 && query.some((word) => /^\d/.test(word));
  if (kind === "page") return isWhole ? 4 : 2;
  if (kind === "chapter" || (kind === "figure" && isNumbered)) return 3;
  return isWhole && kind === "section" ? 1 : 0;
}

export function searchOf(passages: readonly Passage[]): (query: string) => Result[] {
  const index = new MiniSearch({
    fields: ["heading", "text"],
    tokenize: wordsIn,
    processTerm: formsOf,
    searchOptions: {
      processTerm: (word) => word,
      boost: { heading: 2 },
      boostDocument: (id) => WEIGHTS[passages[id].kind],
      prefix: mayGoOn,
      combineWith: "AND",
    },
  });
  index.addAll(passages.map((passage, id) => ({ id, ...passage })));

  /** Each try forgives more: a word that is still being typed, a hyphen, a slip. */
  function find(words: readonly string[]): SearchResult[] {
    const [whole, inParts] = [words.join(" "), words.flatMap(partsOf).join(" ")];
    const tries = [
      () => index.search(whole),
      () => index.search(whole, { prefix: (word) => !/\d$/.test(word) }),
      () => index.search(inParts),
      () => index.search(whole, { fuzzy: (word) => mayGoOn(word) && 0.2 }),
    ];
    return tries.reduce<SearchResult[]>((found, next) => (found.length > 0 ? found : next()), []);
  }

  return (query) => {
    const words = wordsIn(query.replace(/\bfig\b\.?(?= ?\d)/i, "figure "));
    return find(words)
      .map(({ id, terms }) => ({
        ...passages[id],
        terms,
        id,
        rank: standingOf(passages[id], words),
      }))
      .sort((a, b) => b.rank - a.rank || (a.rank > 0 ? a.id - b.id : 0))
      .map(({ href, page, heading, text, terms }) => ({
        href,
        page,
        heading: marked(heading, terms),
        excerpt: marked(excerptOf(text, terms), terms),
      }));
  };
}
