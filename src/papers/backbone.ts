import { type Claim, claim, type Experiment, leadIsLarger, leads, over, rises } from "./claim.js";

const size: Experiment = { name: "backbone-cache-size", axis: "cacheSize", by: "scheme" };
const nodes: Experiment = { name: "backbone-nodes", axis: "nodes", by: "scheme" };

const vc = over("vc", "gc", "nc");

/** What Joy and Jacob's paper on the virtual backbone says of its figures 2 to 4. */
// biome-ignore format: one claim to a line reads as a table
export const backboneClaims: readonly Claim[] = [
  claim("backbone-2a", "Every scheme's hit ratio rises with the cache size", size, "hitRatio", rises("vc", "gc", "nc")),
  claim("backbone-2b", "VC's leads in hit ratio are larger in small caches", size, "hitRatio", leadIsLarger("first", "higher", vc)),
  claim("backbone-3", "GC's delay approaches VC's as caches grow", size, "meanDelay", leadIsLarger("first", "lower", over("vc", "gc")), "The paper says only that the two are close in large caches. We read it with the thesis, where VC has the lower delay, so VC must lead in small ones."),
  claim("backbone-4", "VC has the least overhead at every node count", nodes, "overhead", leads("lower", vc)),
];
