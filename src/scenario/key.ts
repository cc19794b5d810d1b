import { between, type Rule } from "./rules.js";

export interface Key<T> {
  readonly fallback: T;
  readonly rule: Rule<T>;
  /** The axis title, with its unit. */
  readonly label: string;
  readonly about: string;
}

export function key<T>(fallback: NoInfer<T>, rule: Rule<T>, label: string, about: string): Key<T> {
  return { fallback, rule, label, about };
}

export const MAX_SECONDS = 1e8;
export const MAX_NODES = 100_000;

export const seconds = between(0, MAX_SECONDS);
/** A period of zero would stop the clock. */
export const period = between(0.001, MAX_SECONDS);
