import type { Metrics } from "../simulation/metrics.js";
import { differenceFrom, metricsOf, type RecordedRun } from "./recorded-runs.js";
import type { Plan } from "./study.js";

type Results = (Metrics | undefined)[];

/** Lets the record stand in for a plan's runs, once one seed of each setting has borne it out. */
export class SpotCheck {
  /** The runs that need not be computed, by their places in the plan. */
  readonly spared = new Set<number>();
  /** For each setting, its runs that the record holds. */
  private readonly held: number[][];

  /** `recorded` and `results` are in the plan's order. A run from the store is as good a check as a new one. */
  constructor(
    private readonly plan: Plan,
    private readonly recorded: readonly (RecordedRun | undefined)[],
    private readonly results: Results,
  ) {
    const { settings, seeds } = plan;
    this.held = settings.map((_, place) =>
      seeds.map((_, at) => place * seeds.length + at).filter((index) => recorded[index]),
    );
    this.held.forEach((runs, place) => {
      // The settings take the seeds in turn, so that the check sees all of them.
      const check = runs.find((index) => results[index]) ?? runs[place % runs.length];
      for (const index of runs) if (index !== check && !results[index]) this.spared.add(index);
    });
  }

  /** The tables from which runs are taken. */
  get tables(): string[] {
    return [...new Set([...this.spared].map((index) => this.at(index).table))];
  }

  /** How the first run that belies the record differs from it. */
  fault(): string | undefined {
    const { settings, seeds } = this.plan;
    for (const index of this.held.flat()) {
      const metrics = this.results[index];
      const difference = metrics && differenceFrom(this.at(index), metrics);
      if (difference === undefined) continue;
      const { cells } = settings[Math.floor(index / seeds.length)];
      const run = JSON.stringify({ ...cells, seed: seeds[index % seeds.length] });
      return `It fails its spot check: the run ${run} ${difference}.`;
    }
    return undefined;
  }

  /** Fills in the spared runs. */
  accept(): void {
    const { results } = this;
    for (const runs of this.held) {
      const checked = runs.map((index) => results[index]).find(Boolean) as Metrics;
      for (const index of runs) results[index] ??= metricsOf(this.at(index), checked);
    }
  }

  private at(index: number): RecordedRun {
    return this.recorded[index] as RecordedRun;
  }
}
