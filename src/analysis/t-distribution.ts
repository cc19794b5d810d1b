// From stdlib, for the reason that scenario/math.ts gives. The build bundles it in here.
import cdf from "@stdlib/stats-base-dists-t-cdf";
import quantile from "@stdlib/stats-base-dists-t-quantile";

/** The two-sided p-value of t. */
export function tailArea(t: number, degrees: number): number {
  return 2 * cdf(-Math.abs(t), degrees);
}

/** The t that leaves `alpha` in the two tails together. */
export function criticalT(alpha: number, degrees: number): number {
  return -quantile(alpha / 2, degrees);
}
