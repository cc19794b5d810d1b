// The whole public interface. Whatever is exported here keeps working in later releases.

import "./study/danfo/types.js";
import { sendWarningsTo } from "./base/warnings.js";
import { readTracesFromFiles } from "./files/traces/reader.js";
import { mendShorthandProperties } from "./jupyter/shorthand.js";
import { warn } from "./project/display.js";

// A cell's variables need types that it can name, even where danfo is not installed beside it.
export type { DataFrame, Series } from "danfojs-node";
export { loadPlugin } from "./files/plugin-file.js";
export { dependsOn } from "./files/plugin-inputs.js";
export type { TraceKeys } from "./files/traces/reader.js";
export { assumptions, unstatedAssumptions } from "./papers/assumptions.js";
export type { Finding } from "./papers/claim.js";
export type { ClaimFinding } from "./papers/findings.js";
export { findingsFigure } from "./papers/findings-figure.js";
export { parameterTable } from "./papers/parameters.js";
export {
  describeFindings,
  findingCounts,
  findingTable,
  verdictCounts,
  verdictTable,
} from "./papers/report.js";
export type { ThesisSample } from "./papers/sample.js";
export { speedUps } from "./papers/tests/speed-up.js";
export { tingTable2 } from "./papers/ting.js";
export type { ClaimVerdict } from "./papers/verdicts.js";
export * from "./portable.js";
export {
  type Benchmark,
  type BenchmarkOptions,
  benchmark,
  type Placing,
} from "./project/benchmark.js";
export { saveBenchmark } from "./project/benchmark-report.js";
export { showSource } from "./project/excerpts.js";
export { type FitOptions, fit } from "./project/fit.js";
export { seedCount } from "./project/folders.js";
export { type Inspection, inspectFile, traceFigure } from "./project/inspect.js";
export {
  type MethodsOptions,
  methods,
  resultsTable,
  saveMethods,
  saveTable,
  type TableOptions,
} from "./project/manuscript.js";
export {
  findings,
  judgeClaims,
  loadRuns,
  publish,
  samplePath,
  save,
  thesisSample,
} from "./project/save.js";
export { type OrderClaim, type SensitivityOptions, sensitivity } from "./project/sensitivity.js";
export { type ShowOptions, show } from "./project/show.js";
export { type LabelledStanding, type StandingsOptions, standings } from "./project/standings.js";
export { type SweepOptions, sweep } from "./project/sweep.js";
export type { FitResult } from "./study/fit.js";
export type { FitTarget, FreeRange } from "./study/fit-input.js";
export { SUITE, type Suite, type SuiteWorld, suiteStudy } from "./study/suite.js";

readTracesFromFiles();
sendWarningsTo(warn);
// Our own launcher has done this already, but a stock tslab kernel has not.
mendShorthandProperties();
