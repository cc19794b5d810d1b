import { key } from "./key.js";
import { between, either, name, oneOf, orNull, separator, someOf, whole } from "./rules.js";

export const MOBILITY_COLUMNS = [
  "time",
  "date",
  "x",
  "y",
  "longitude",
  "latitude",
  "node",
] as const;
export const REQUEST_COLUMNS = ["time", "date", "item", "node", "size", "count", "blocks"] as const;

const column = orNull(either(name, whole(1, 100_000)));
const scale = between(1e-12, 1e9);

/** The keys that say how to read a trace. */
export const traceKeys = {
  presence: key(
    null,
    orNull(oneOf("trace", "always")),
    "Presence",
    "With `trace`, a node of a mobility trace [exists only while the trace says so](your-own-data.md#nodes-that-come-and-go). The default is `trace` for road traffic and GPS, and `always` for the rest.",
  ),
  mobilityColumns: key(
    null,
    orNull(someOf(MOBILITY_COLUMNS, column)),
    "Mobility columns",
    "Which column of `mobilityTrace` is which, as in `{node: 1, time: 2, longitude: 3, latitude: 4}`.",
  ),
  requestColumns: key(
    null,
    orNull(someOf(REQUEST_COLUMNS, column)),
    "Request columns",
    "The same for `requestTrace`, as in `{node: customer, item: product}`.",
  ),
  delimiter: key(
    null,
    orNull(separator),
    "Delimiter",
    "What parts the fields of a trace. By default the content shows it.",
  ),
  timeScale: key(
    1,
    either(scale, someOf(["mobility", "requests"], scale)),
    "Time scale",
    "Multiplies the traces' times: 0.001 reads milliseconds. `{requests: 0.01}` speeds up that trace alone.",
  ),
  lengthScale: key(
    null,
    orNull(scale),
    "Length scale",
    "Multiplies the coordinates of `mobilityTrace`: 0.3048 reads feet, and 1000 kilometres. By default they are metres, unless the format or the heading says otherwise.",
  ),
};
