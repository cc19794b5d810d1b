// The words in which findings speak of curves, points and sizes.
import { formatNumber, percent } from "../analysis/format.js";
import type { Cell } from "../analysis/table.js";
import { partLabel } from "../plot/labels.js";

const METRICS: Readonly<Record<string, string>> = {
  hitRatio: "hit ratio",
  servedHitRatio: "hit ratio",
  meanDelay: "delay",
  served: "count of requests served",
  cacheHits: "count of cache hits",
  duplicateRatio: "share of duplicates",
  successRatio: "throughput",
  meanHops: "hop count",
  meanNetworkHops: "hop count",
  overheadWithoutHellos: "overhead",
  lookupOverhead: "overhead",
};

export const metricWords = (metric: string): string => METRICS[metric] ?? metric;

const PLAIN_CURVES: Readonly<Record<string, string>> = {
  none: "no cache",
  always: "always copying",
};

export const curveWords = (curve: string): string =>
  PLAIN_CURVES[curve] ?? partLabel(curve) ?? curve;

/** "NC's", or "that with no cache". */
export const thatOf = (curve: string): string =>
  curve in PLAIN_CURVES ? `that with ${curveWords(curve)}` : `${curveWords(curve)}'s`;

const POINTS: Readonly<Record<string, string>> = {
  cacheSize: "size #",
  nodes: "# nodes",
  range: "# m",
  queryInterval: "# s",
  serverDelay: "# s",
};

export function pointWords(axis: string, point: Cell): string {
  return (POINTS[axis] ?? `${axis} #`).replace("#", String(point).replace("%", ""));
}

/** "a, b and c". */
export const listOf = (items: readonly string[], word = "and"): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : items.join("");

export const magnitude = (share: number): string => percent(Math.abs(share));

export const signed = (share: number): string =>
  magnitude(share) === "0%" ? "0%" : `${share < 0 ? "−" : "+"}${magnitude(share)}`;

/** Relative differences as they go before a noun: "3% to 9% above", "from 2% below to 4% above". */
export function against(shares: readonly number[]): string {
  const known = shares
    .filter(Number.isFinite)
    .map((share) => (magnitude(share) === "0%" ? 0 : share));
  if (known.length === 0) return "not comparable with";
  const [least, most] = [Math.min(...known), Math.max(...known)];
  if (least === 0 && most === 0) return "the same as";
  if (least < 0 && most > 0) return `from ${magnitude(least)} below to ${magnitude(most)} above`;
  const [near, far] = (most > 0 ? [least, most] : [most, least]).map(magnitude);
  const side = most > 0 ? "above" : "below";
  if (near === far) return `${far} ${side}`;
  return near === "0%" ? `up to ${far} ${side}` : `${near} to ${far} ${side}`;
}

/** A difference in a metric's own unit. */
export function amount(metric: string, value: number): string {
  const [scale, unit] = metric.endsWith("Ratio")
    ? [100, "points"]
    : metric === "meanDelay"
      ? [1000, "ms"]
      : [1, "messages a node"];
  const rounded = Number((scale * value).toFixed(1));
  return `${formatNumber(rounded).replace("-", "−")} ${unit}`;
}
