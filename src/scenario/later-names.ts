// Names that were taken after the first release. A user's plug-in or study that already had one keeps it.

export const LATER_KEYS = [
  "radio",
  "hopDelay",
  "queueLength",
  "serverLatency",
  "walkLimit",
] as const;

export type LaterKey = (typeof LATER_KEYS)[number];

const LATER_METRICS = ["helloOverhead", "oneHopHitRatio", "queueDrops"];

export const isLaterName = (name: string): boolean =>
  [...LATER_KEYS, ...LATER_METRICS].includes(name);
