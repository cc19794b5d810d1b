// A column that was guessed from its name may give nonsense. Then another is tried, or the user is asked.
import { existsSync, statSync } from "node:fs";
import { foldName, InputError, quote } from "../../base/errors.js";
import type { Understanding } from "../../scenario/traces.js";
import type { Table } from "../table.js";
import { columnOf, type Places, type Role } from "./columns.js";
import type { ReadOptions } from "./options.js";

/** A column of row numbers passes the limit on ids before the file ends. */
export class TooManyIds extends InputError {}

interface Guess {
  readonly role: Role;
  /** Its heading or number; undefined if the role has no column. */
  readonly column: string | number | undefined;
  /** What to try instead, in groups from the likeliest down. With null the role has no column. */
  readonly rivals: readonly (readonly (string | null)[])[];
  readonly mayBeNone?: boolean;
  /** How this user names a column for the role. */
  howToSay(column: string | number): string;
}

export class Doubt extends InputError {
  /** `nonsense` is a clause, such as "no item is asked for twice". */
  constructor(
    readonly nonsense: string,
    readonly guess?: Guess,
  ) {
    super(guess ? question(nonsense, guess) : nonsense);
  }
}

const described = (role: Role, column: string | number | null | undefined): string =>
  column == null ? `no column for the ${role}` : `column ${quote(column)} as the ${role}`;

/** The start of a message about a choice that gives nonsense. */
export const doubtful = (role: Role, column: Guess["column"], nonsense: string): string =>
  `With ${described(role, column)}, ${nonsense}.`;

function question(nonsense: string, guess: Guess): string {
  const { role, column, rivals, howToSay } = guess;
  const orNone = guess.mayBeNone && column ? `, or use null if all rows are of one ${role}` : "";
  const others = rivals.flat().filter((rival) => rival !== null);
  const choice = others.length > 0 ? `, such as ${others.map(quote).join(" or ")},` : "";
  return (
    `${doubtful(role, column, nonsense)} Name the right column${choice} with ${howToSay(others[0] ?? "NAME")}${orNone}. ` +
    `If the choice was right, say so with ${howToSay(column ?? "null")}.`
  );
}

const NAMES_A_THING = /(id|name|number|no|nr|key|code)$/i;
/** Folded headings that many nodes or items share, and so name none of them. */
const NAMES_A_KIND =
  /(status|type|class|category|genre|lane|zone|country|city|company|error|zip)(id|name|number|no|nr|key|code)$|^(valid|paid|grid)$/;
/** Folded headings that are too loose for a first guess, but likelier than any other id. */
const LIKELY: Partial<Record<Role, RegExp>> = {
  node: /^(driver|person|agent|pedestrian|customer|visitor|track|trip)(id|name)?$/,
  item: /^(track|song|video|movie|product|article|page|file|path|resource)(id|name)?$/,
};
const MAX_RIVALS = 6;

/** The headings that have no role yet. */
export const unusedColumns = ({ header }: Table, places: Places): string[] =>
  header?.fields.filter((name, at) => name !== "" && !Object.values(places).includes(at)) ?? [];

export const isLikely = (heading: string, role: Role): boolean =>
  LIKELY[role]?.test(foldName(heading)) ?? false;

/** Of these headings, each that is a usual name for the role, then the likely ones, and then those that may name anything. */
export function rivalsAmong(headings: readonly string[], role: Role): string[][] {
  const taken: number[] = [];
  for (let at = columnOf(headings, role); at !== undefined; at = columnOf(headings, role, taken))
    taken.push(at);
  const rest = headings.filter((_, at) => !taken.includes(at));
  const likely = rest.filter((name) => isLikely(name, role));
  const others = rest.filter(
    (name) =>
      !likely.includes(name) && NAMES_A_THING.test(name) && !NAMES_A_KIND.test(foldName(name)),
  );
  return [...taken.map((at) => [headings[at]]), likely, others.slice(0, MAX_RIVALS)];
}

/** Reads a file. If that raises a doubt, and one rival column alone makes sense, takes that one and says so. */
export function readWithDoubt<Result extends Understanding>(
  path: string,
  options: ReadOptions,
  read: (options: ReadOptions) => Result,
): Result {
  try {
    return read(options);
  } catch (doubt) {
    // A pipe cannot be read again.
    if (!(doubt instanceof Doubt && doubt.guess) || isPipe(path)) throw doubt;
    const { role, column, rivals, howToSay } = doubt.guess;
    const tried = (rival: string | null): { rival: string | null; result: Result }[] => {
      try {
        const columns = { ...options.columns, [role]: rival };
        return [{ rival, result: read({ ...options, columns, onTrial: role }) }];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    };
    for (const group of rivals) {
      const [sound, ...more] = group.flatMap(tried);
      if (more.length > 0) break;
      if (sound === undefined) continue;
      const { rival, result } = sound;
      const warning = `${path}: ${doubtful(role, column, doubt.nonsense)} So it is read with ${described(role, rival)}. To confirm that, use ${howToSay(rival ?? "null")}.`;
      return { ...result, warnings: [warning, ...result.warnings] };
    }
    throw doubt;
  }
}

function isPipe(path: string): boolean {
  const stats = existsSync(path) ? statSync(path) : undefined;
  return !(stats?.isFile() || stats?.isDirectory());
}
