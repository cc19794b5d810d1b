import { mean, sampleStandardDeviation } from "simple-statistics";
import { criticalT, tailArea } from "./t-distribution.js";

export const ALPHA = 0.05;

/** A sample's mean with its Student-t interval. What the sample is too small for is null. */
export interface Estimate {
  n: number;
  mean: number | null;
  deviation: number | null;
  low: number | null;
  high: number | null;
}

export function halfWidth(deviation: number, n: number, alpha: number): number {
  return (criticalT(alpha, n - 1) * deviation) / Math.sqrt(n);
}

export function estimateMean(values: readonly number[], alpha = ALPHA): Estimate {
  const n = values.length;
  if (n < 2) return { n, mean: values[0] ?? null, deviation: null, low: null, high: null };
  const constant = values.every((value) => value === values[0]);
  const centre = constant ? values[0] : mean([...values]);
  const deviation = constant ? 0 : sampleStandardDeviation([...values]);
  const reach = halfWidth(deviation, n, alpha);
  return { n, mean: centre, deviation, low: centre - reach, high: centre + reach };
}

/** The t-test of a zero mean. On differences, it is the paired t-test. */
export function pValue({ n, mean: centre, deviation }: Estimate): number | null {
  if (centre === null || deviation === null) return null;
  if (centre === 0) return 1;
  return deviation === 0 ? 0 : tailArea((centre * Math.sqrt(n)) / deviation, n - 1);
}

/** Holm's step-down adjustment. Nulls stay null and do not count as tests. */
export function holm(pValues: readonly (number | null)[]): (number | null)[] {
  const tests = pValues.flatMap((p, index) => (p === null ? [] : [{ p, index }]));
  const adjusted = [...pValues];
  let highest = 0;
  tests
    .sort((a, b) => a.p - b.p)
    .forEach(({ p, index }, rank) => {
      highest = Math.max(highest, Math.min(1, (tests.length - rank) * p));
      adjusted[index] = highest;
    });
  return adjusted;
}
