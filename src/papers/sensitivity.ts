import { mean } from "simple-statistics";
import { type Assumption, sampleWorlds } from "../analysis/hypercube.js";
import { numbersIn, type Row } from "../analysis/table.js";
import type { Difference } from "../analysis/verdict.js";
import { InputError, quote, within } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import { type RunOptions, runPlan } from "../study/run.js";
import { type Plan, planStudy, type Study } from "../study/study.js";
import { inWorld } from "./assumptions.js";
import type { Claim } from "./claim.js";
import { Curves } from "./evidence.js";
import { withCacheHits } from "./verdicts.js";

/** Order claims, the sweeps that they are about, and the worlds to try them in. */
export interface Design {
  readonly claims: readonly Claim[];
  /** By the names that the claims use. */
  readonly experiments: ReadonlyMap<string, Study>;
  readonly assumptions: Readonly<Record<string, Assumption>>;
  readonly worlds: number;
  /** For each world. No two worlds share a seed, so chance in the runs is part of the sample. */
  readonly seeds: number;
}

const MOST = 10_000;

/** One world's runs. An experiment's setting is a `case`, which experiments that overlap share. */
interface WorldPlan {
  readonly world: Row;
  readonly plan: Plan;
  readonly uses: readonly { experiment: string; cells: Row; case: number }[];
}

export function planWorlds({ experiments, assumptions, worlds, seeds }: Design): WorldPlan[] {
  for (const [name, count] of Object.entries({ worlds, seeds })) {
    if (!(Number.isInteger(count) && count >= 1 && count <= MOST))
      throw new InputError(
        `${name} must be a whole number from 1 to ${MOST}, not ${quote(count)}.`,
      );
  }
  const plans = [...experiments].map(([experiment, study]) => ({
    experiment,
    ...planStudy(study),
  }));
  return sampleWorlds(assumptions, worlds).map((world, index) => {
    const cases = new Map<string, { number: number; scenario: Scenario }>();
    const uses = plans.flatMap(({ experiment, scenario: shared, settings }) =>
      settings.map(({ cells, keys }) => {
        // What an experiment varies is not up for doubt.
        const scenario = { ...inWorld({ ...shared, ...keys }, world), ...keys };
        const text = JSON.stringify(Object.entries(scenario).sort());
        const known = cases.get(text) ?? { number: cases.size, scenario };
        cases.set(text, known);
        return { experiment, cells, case: known.number };
      }),
    );
    const study = {
      vary: {
        case: Object.fromEntries(
          [...cases.values()].map(({ number, scenario }) => [number, scenario]),
        ),
      },
      seeds: Array.from({ length: seeds }, (_, seed) => index * seeds + seed + 1),
    };
    return {
      world,
      uses,
      plan: within(`World ${index + 1} of the assumptions`, () => planStudy(study)),
    };
  });
}

/**
 * A claim holds in a world if every comparison's mean favours it, and not all are within the margin of
 * no effect. A world has too few seeds for intervals of its own: the interval is over the worlds.
 */
export function judgeInWorld(
  { id, experiments, metric, test }: Claim,
  world: Row,
  runs: readonly Row[],
): Row {
  const measure = metric === "overhead" && world.countUpkeep === false ? "lookupOverhead" : metric;
  const own = experiments.map(({ name }) =>
    runs.filter(({ experiment }) => experiment === name).map(withCacheHits),
  );
  const evidence = experiments.flatMap(
    ({ axis, by }, index) =>
      test.evidence(new Curves(own[index], axis, by), measure) as Difference[],
  );
  const leads = evidence.map(({ values }) => (values.length > 0 ? mean([...values]) : Number.NaN));
  const favouring = leads.filter((lead) => lead > 0).length;
  const matters = leads.some((lead, index) => lead > evidence[index].margin);
  const success = numbersIn(own.flat(), "successRatio");
  return {
    claim: id,
    world: runs[0].world,
    ...world,
    seed: runs[0].seed,
    holds: favouring === evidence.length && matters,
    for: favouring,
    of: evidence.length,
    successRatio: success.length > 0 ? mean(success) : null,
  };
}

/** Runs every world, and judges each claim in each. A judgement's `seed` is its world's first. */
export async function runWorlds(
  design: Design,
  options: RunOptions,
): Promise<{ judgements: Row[]; runs: Row[] }> {
  const plans = planWorlds(design);
  const each = plans[0].plan.settings.length * design.seeds;
  const startedAt = performance.now();
  const byWorld: Row[][] = [];
  let computed = 0;
  for (const [index, { plan, uses }] of plans.entries()) {
    const outcome = await runPlan(plan, { ...options, onProgress: undefined });
    byWorld.push(
      uses.flatMap(({ experiment, cells, case: number }) =>
        outcome.rows
          .filter((row) => row.case === number)
          .map(({ case: _, ...run }) => ({ world: index + 1, experiment, ...cells, ...run })),
      ),
    );
    computed += outcome.computed;
    const left = each * (plans.length - index - 1);
    const secondsLeft =
      computed > 0 ? ((performance.now() - startedAt) / 1000 / computed) * left : null;
    options.onProgress?.({ done: each * (index + 1), total: each * plans.length, secondsLeft });
  }
  const judgements = design.claims.flatMap((claim) =>
    plans.map(({ world }, index) => judgeInWorld(claim, world, byWorld[index])),
  );
  return { judgements, runs: byWorld.flat() };
}
