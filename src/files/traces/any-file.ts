// Reads a file of which we have not been told what it is.

import type { Row } from "../../analysis/table.js";
import { InputError, within } from "../../base/errors.js";
import type { MobilityTrace, RequestTrace, Understanding } from "../../scenario/traces.js";
import { filesIn } from "../folder.js";
import { hasSeeds, readResultTable } from "../results.js";
import { MissingColumns } from "./columns.js";
import { LooksLikeContacts } from "./contacts.js";
import { announcedFormat, readMobilityTrace } from "./mobility.js";
import { optionsFor, type TraceKeys } from "./reader.js";
import { type RequestList, readRequestList } from "./request-list.js";
import { readRequestTrace } from "./request-trace.js";

export type AnyFile =
  | { kind: "movement"; trace: MobilityTrace }
  | { kind: "requests"; trace: RequestTrace | RequestList }
  | { kind: "results"; table: Understanding & { rows: Row[] } };

/** Undefined if the file's columns are not known, which may only mean that it is of another kind. */
function ifKnown<Trace>(read: () => Trace): Trace | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MissingColumns) return undefined;
    throw error;
  }
}

/** A lone "x" or "lat" may be an item or a latency, in a file that has all the columns of requests. */
function readSeemingMovement(path: string, keys: TraceKeys): AnyFile {
  try {
    return { kind: "movement", trace: readMobilityTrace(path, optionsFor("mobility", keys)) };
  } catch (error) {
    if (!(error instanceof MissingColumns) || keys.mobilityColumns) throw error;
    try {
      const trace = readRequestTrace(path, optionsFor("requests", keys));
      if (!/^id$/i.test(String(trace.columns.item))) return { kind: "requests", trace };
    } catch (other) {
      if (!(other instanceof InputError)) throw other;
    }
    throw error;
  }
}

export function readAnyFile(path: string, keys: TraceKeys): AnyFile {
  const [ofMobility, ofRequests] = [optionsFor("mobility", keys), optionsFor("requests", keys)];
  const isMovement = (): boolean =>
    Boolean(keys.mobilityColumns || filesIn(path) || announcedFormat(path));
  if (!keys.requestColumns) {
    if (within(path, isMovement)) return readSeemingMovement(path, keys);
    if (within(path, () => hasSeeds(path)))
      return { kind: "results", table: readResultTable(path) };
  }
  const forNetwork = ifKnown(() => readRequestTrace(path, ofRequests));
  if (forNetwork) return { kind: "requests", trace: forNetwork };
  if (keys.requestColumns) return { kind: "requests", trace: readRequestList(path, ofRequests) };
  // Any text at all can pass for a list of ids, so that comes last.
  try {
    return { kind: "movement", trace: readMobilityTrace(path, ofMobility) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const list = ifKnown(() => readRequestList(path, ofRequests));
    // Beside a peer, a bare "id" is one side of a contact.
    const isContacts =
      error instanceof LooksLikeContacts && /^id$/i.test(String(list?.columns.item));
    if (list && !isContacts) return { kind: "requests", trace: list };
    throw new InputError(
      `${error.message} If it holds requests, name their columns with requestColumns, as in {time: 1, node: 2, item: 3}.`,
    );
  }
}
