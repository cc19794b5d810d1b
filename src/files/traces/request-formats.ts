// The request files that have no header, and are known by their shape.

import { quote } from "../../base/errors.js";
import { BadRow, nearlyAll } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { peek } from "../peek.js";
import type { FileRecord } from "../records.js";
import type { Table } from "../table.js";
import { openTrace, type Places, type Role } from "./columns.js";
import type { ReadOptions } from "./options.js";
import { isClockTime } from "./times.js";

const SAMPLE_LINES = 30;

interface LogFormat {
  readonly name: string;
  /** Whether a line is one of this log's, even if it holds no request. */
  readonly pattern: RegExp;
  /** A line's fields, numbered as when it is split at its spaces. Undefined if it holds no request. */
  fields(text: string): string[] | undefined;
  places(first: readonly string[]): Places;
  /** Whether a URL that ends in "?" has lost its query. */
  readonly cutsQueries?: boolean;
}

const WEB_REQUEST =
  /^\s*((?:\S+ ){3,4})\[([^\] ]+)( [^\]]*|)\] "([A-Z]+) +(\S(?:.*?\S)?) *?( HTTP\/[\d.]+)?" (\d{3}) (\d+|-)(?!\S)(.*)/;
const SQUID_REQUEST = /^\s*\d{9,10}[.,]\d+\s+-?\d+\s+\S+\s+[A-Z_]+\/\d+\s+\d+\s+\S+\s+\S+/;

const LOGS: readonly LogFormat[] = [
  {
    name: "Apache or nginx log",
    pattern: /^\s*(\S+ ){3,4}\[\d\d?\/[a-z]{3}\/\d{4}:[^\]]+\] "/i,
    fields(text) {
      const [, client, time, zone, method, url, protocol = "", status, bytes, rest] =
        WEB_REQUEST.exec(text) ?? [];
      if (url === undefined) return undefined;
      return [
        ...client.trim().split(" "),
        time + zone,
        zone.trim(),
        method,
        url,
        protocol.trim(),
        status,
        bytes,
        ...rest.trim().split(" "),
      ];
    },
    places(first) {
      // A server with several sites starts each line with the site's name.
      const node = isClockTime(first[3]) ? 0 : 1;
      return { time: node + 3, item: node + 6, node, size: node + 9 };
    },
  },
  {
    name: "Squid log",
    pattern: SQUID_REQUEST,
    fields: (text) => (SQUID_REQUEST.test(text) ? text.trim().split(/\s+/) : undefined),
    places: () => ({ time: 0, item: 6, node: 2, size: 4 }),
    cutsQueries: true,
  },
];

const isBlank = (text: string): boolean => /^\s*(#|$)/.test(text);

function* logRows(lines: Iterable<string>, format: LogFormat, notes: Notes): Generator<FileRecord> {
  let [line, cut, uncacheable] = [0, 0, 0];
  let url: number | undefined;
  for (const text of lines) {
    line++;
    if (isBlank(text)) continue;
    const fields = format.fields(text);
    if (fields === undefined) {
      if (format.pattern.test(text)) notes.skip("lines that hold no request", line);
      else
        notes.skipBad(
          new BadRow(`line ${line}: It is no line of this ${format.name}: ${quote(text)}.`),
        );
      continue;
    }
    url ??= format.places(fields).item as number;
    const method = fields[url - 1];
    if (method === "CONNECT") {
      notes.skip("CONNECT tunnels, whose content no cache can see", line);
      continue;
    }
    if (method !== "GET" && method !== "HEAD") uncacheable++;
    if (format.cutsQueries && fields[url].endsWith("?")) fields[url] += `#${++cut}`;
    yield { line, fields };
  }
  if (cut > 0)
    notes.warn(
      `${cut} URLs end in "?", since Squid cut their queries off. Each counts as an item of its own. Squid logs them whole under strip_query_terms off.`,
    );
  if (uncacheable > 0)
    notes.warn(
      `${uncacheable} requests are neither GET nor HEAD. They count as any other, though no web cache would answer them.`,
    );
}

const isRating = ({ fields }: FileRecord): boolean =>
  fields.length === 4 && /^\d+ \d+ [0-5]([.,][05])? \d{9,10}$/.test(fields.join(" "));

/** A table of requests, and where its format has its columns. `remedy` says how to name the items' column. */
export function openRequests(
  text: Iterable<string>,
  { roles, remedy, ...options }: ReadOptions & { roles: readonly Role[]; remedy: string },
  notes: Notes,
): { table: Table; usual: Places } {
  const [first, lines] = peek(text, SAMPLE_LINES);
  const filled = first.filter((line) => !isBlank(line));
  const log = LOGS.find(
    ({ pattern }) =>
      filled.length > 0 && 2 * filled.filter((line) => pattern.test(line)).length >= filled.length,
  );
  if (log) {
    notes.format = log.name;
    const [sample, rows] = peek(logRows(lines, log, notes), 1);
    return {
      table: { header: undefined, above: [], sample, rows },
      usual: sample[0] ? log.places(sample[0].fields) : {},
    };
  }
  const table = openTrace(lines, roles, options, notes);
  if (table.header?.fields.some((name) => /^movieId$/i.test(name))) notes.format = "MovieLens";
  if (table.header || !nearlyAll(table.sample, isRating)) return { table, usual: {} };
  notes.format = "MovieLens";
  if (options.columns?.item === undefined)
    notes.warn(
      `It has no header, and is read as MovieLens: user, item, rating, time. To confirm or change that, name the items' column with ${remedy}.`,
    );
  return { table, usual: { time: 3, item: 1, node: 0 } };
}
