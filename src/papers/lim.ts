import {
  allOf,
  type Claim,
  claim,
  type Experiment,
  leads,
  over,
  pairwiseWithin,
  type Test,
} from "./claim.js";
import { around, type Curves, MARGIN, paired, type Sample } from "./evidence.js";

const ZIPF = 0.95;
const UNIFORM = 0;

const pauses: Experiment = { name: "lim-pause", axis: "meanPause", by: "policy" };
const underZipf: Experiment = { ...pauses, where: { zipf: ZIPF } };
const underBoth: Experiment[] = [underZipf, { ...pauses, where: { zipf: UNIFORM } }];
const oneAccessPoint: Experiment = {
  name: "lim-access-points",
  axis: "zipf",
  by: "policy",
  where: { servers: 1 },
};

/** "Caching" in the paper's figure 5 is taken to be the policy of its pseudo-code. */
const caching = over("tds-n", "none");
const everyPolicy = ["lru", "tds-d", "tds-t", "tds-n"].flatMap((policy) => over(policy, "none"));

const helps = (pairs: typeof caching): Test =>
  allOf({ successRatio: leads("higher", pairs), meanHops: leads("lower", pairs) });

const gainsMoreUnderZipf: Test = {
  kind: "order",
  evidence: (curves, metric) =>
    curves.points.map((point) => {
      const gain = (part: Curves): Sample =>
        paired(
          caching[0].map((policy) => part.sample(policy, metric, point)),
          (cached, plain) => cached / plain - 1,
        );
      const gains = [ZIPF, UNIFORM].map((zipf) => gain(curves.where({ zipf })));
      const values = [...paired(gains, (skewed, even) => skewed - even).values()];
      return {
        label: `gain under Zipf less that under uniform at ${curves.name(point)}`,
        values,
        margin: MARGIN,
      };
    }),
};

const HOP_LIMIT =
  "The assumed hop limit and the torus largely decide the throughput without a cache.";

/** What Lim, Lee, Cao and Das say of the aggregate cache. Their throughput Φ is `successRatio`. */
// biome-ignore format: one claim to a line reads as a table
export const limClaims: readonly Claim[] = [
  claim("lim-5a", "Caching more than doubles the throughput at every pause time", underBoth, "successRatio", leads("higher", caching, 2), `Judged under both Zipf and uniform access. ${HOP_LIMIT}`),
  claim("lim-5a-zipf", "Under Zipf access, caching raises the throughput by 200% (published)", underZipf, "successRatio", pairwiseWithin(around(2), "gain", caching, (cached, plain) => cached / plain - 1), `The abstract says "more than" 200%, and §VI "almost". ${HOP_LIMIT}`),
  claim("lim-5b", "Caching cuts the hops by more than half", underBoth, "meanHops", leads("lower", caching, 0.5), "Judged under both Zipf and uniform access. Hops are over served requests, and caching changes which those are."),
  claim("lim-policies", "Every replacement policy beats no cache, in throughput and in hops", underBoth, "successRatio", helps(everyPolicy)),
  claim("lim-skew", "The gain in throughput is larger under Zipf access than under uniform", pauses, "successRatio", gainsMoreUnderZipf),
  claim("lim-access-points", "Caching helps throughput and hops even with a single access point", oneAccessPoint, "successRatio", helps(caching)),
  claim("lim-tds", "Of the three TDS policies, TDS_D has the lowest throughput and TDS_T the highest hit ratio", underBoth, "successRatio", allOf({ successRatio: leads("higher", [["tds-t", "tds-d"], ["tds-n", "tds-d"]]), servedHitRatio: leads("higher", over("tds-t", "tds-d", "tds-n")) }), "The paper leaves these results out; the statement is from §3.7.1 of the thesis."),
];
