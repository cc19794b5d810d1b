// What our frames can do, added to danfo's own declarations.
import type { Series as AnySeries } from "danfojs-node";
import type {
  CsvOutputOptionsNode,
  JsonOutputOptionsNode,
} from "danfojs-node/dist/danfojs-base/shared/types.js";
import type { Metrics } from "../../simulation/metrics.js";

declare module "danfojs-node/dist/danfojs-base/core/frame.js" {
  export default interface DataFrame {
    /** A metric's column. Where a run has no value it holds null, which `dropNa()` removes. */
    column(metric: keyof Metrics): { readonly values: number[] } & AnySeries;
    toCSV(options?: CsvOutputOptionsNode): string;
    toJSON(options?: JsonOutputOptionsNode): object;
  }
}

declare module "danfojs-node/dist/danfojs-base/core/series.js" {
  export default interface Series {
    // biome-ignore lint/suspicious/noExplicitAny: danfo's union of lists fits no function that takes one of them.
    get values(): any[];
    eq(other: string): AnySeries;
    ne(other: string): AnySeries;
    toCSV(options?: CsvOutputOptionsNode): string;
    toJSON(options?: JsonOutputOptionsNode): object;
  }
}
