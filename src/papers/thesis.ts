import {
  type Claim,
  claim,
  type Experiment,
  equals,
  falls,
  flatFrom,
  leadIsLarger,
  leads,
  over,
  rises,
  type Test,
  valuesAt,
} from "./claim.js";
import { MARGIN, paired } from "./evidence.js";
import { boundHolds, modelFits } from "./speed-up-tests.js";

const sweep = (name: string, axis: string, by = "scheme"): Experiment => ({
  name: `thesis-${name}`,
  axis,
  by,
});

const size4 = sweep("4-cache-size", "cacheSize", "replacement");
const size5 = sweep("5-cache-size", "cacheSize");
const nodes6 = sweep("6-nodes", "nodes");
const size6 = sweep("6-cache-size", "cacheSize");
const range6 = sweep("6-range", "range");
const speedUp = sweep("6-speed-up", "cacheSize");
const nodes7 = sweep("7-nodes", "nodes");
const size7 = sweep("7-cache-size", "cacheSize");
const size8 = sweep("8-cache-size", "cacheSize");
const nodes8 = sweep("8-nodes", "nodes");
const interval8 = sweep("8-query-interval", "queryInterval");

const eLru = over("e-lru", "lru");
const cep = over("cep", "hb");
const copn = over("copn", "gcc", "nc");
const ccn = over("ccn", "nc");
const vc = over("vc", "gc", "nc");
const vcGcNc = ["vc", "gc", "nc"];

const savesPower: Test = {
  kind: "order",
  evidence: (curves, metric) =>
    curves.points.map((point) => {
      const samples = ["nc", "ccn"].map((scheme) => curves.sample(scheme, metric, point));
      const ratio = paired(samples, (baseline, proposal) => (baseline - proposal) / proposal);
      return {
        label: `power savings ratio at ${curves.name(point)}`,
        values: [...ratio.values()],
        margin: MARGIN,
      };
    }),
};

/** What Joy (2015) says that its experiments show. Ids follow its figure and section numbers. */
// biome-ignore format: one claim to a line reads as a table
export const thesisClaims: readonly Claim[] = [
  claim("thesis-4.1a", "E-LRU has a higher hit ratio than LRU at every cache size", size4, "hitRatio", leads("higher", eLru)),
  claim("thesis-4.1b", "E-LRU's lead in hit ratio is larger in small caches", size4, "hitRatio", leadIsLarger("first", "higher", eLru)),
  claim("thesis-4.2a", "E-LRU serves more requests than LRU", size4, "served", leads("higher", eLru), "A node waits far longer between requests than for an answer, so the number served can barely depend on the policy."),
  claim("thesis-4.2b", "E-LRU serves more requests from caches than LRU", size4, "cacheHits", leads("higher", eLru), "This is the meaning that the explanation in §4.8 suggests."),
  claim("thesis-4.9", "E-LRU has less delay than LRU", size4, "meanDelay", leads("lower", eLru)),

  claim("thesis-5.1", "CEP's overhead is the same as HB's", size5, "overhead", equals(cep[0]), "§5.1 promises no extra overhead. That is judged as equality within 10%, which a CEP that costs much less than HB fails too."),
  claim("thesis-5.3a", "CEP has a higher hit ratio than HB at every cache size", size5, "hitRatio", leads("higher", cep)),
  claim("thesis-5.3b", "CEP's lead in hit ratio is larger in small caches", size5, "hitRatio", leadIsLarger("first", "higher", cep)),
  claim("thesis-5.4a", "CEP has less delay than HB at every cache size", size5, "meanDelay", leads("lower", cep)),
  claim("thesis-5.4b", "CEP's lead in delay shrinks as caches grow", size5, "meanDelay", leadIsLarger("first", "lower", cep)),
  claim("thesis-5.8", "CEP holds fewer duplicates than HB", size5, "duplicateRatio", leads("lower", cep), "This follows from the set-up: HB never copies a neighbour's item, and with no evictions CEP always does."),

  claim("thesis-6.4a", "COPN has less overhead than GCC and NC at every node count", nodes6, "overhead", leads("lower", copn)),
  claim("thesis-6.4b", "COPN's lead in overhead over NC grows with the node count", nodes6, "overhead", leadIsLarger("last", "lower", over("copn", "nc"))),
  claim("thesis-6.5", "COPN has less overhead than GCC and NC at every cache size", size6, "overhead", leads("lower", copn)),
  claim("thesis-6.6a", "COPN has less overhead than GCC and NC at every range", range6, "overhead", leads("lower", copn)),
  claim("thesis-6.6b", "COPN's lead in overhead over both grows with the range", range6, "overhead", leadIsLarger("last", "lower", copn)),
  claim("thesis-6.7a", "COPN has a higher hit ratio than GCC and NC at every cache size", size6, "hitRatio", leads("higher", copn), "GCC can reach a copy anywhere in the network, and COPN only one hop away."),
  claim("thesis-6.7b", "COPN's lead in hit ratio is larger in small caches", size6, "hitRatio", leadIsLarger("first", "higher", copn)),
  claim("thesis-6.8", "COPN has a higher hit ratio than GCC and NC at every range", range6, "hitRatio", leads("higher", copn)),
  claim("thesis-6.9a", "COPN has less delay than GCC and NC at every cache size", size6, "meanDelay", leads("lower", copn), "A miss costs COPN a timeout in each zone, and the timeout is an assumption."),
  claim("thesis-6.9b", "COPN's lead in delay is larger in small caches", size6, "meanDelay", leadIsLarger("first", "lower", copn)),
  claim("thesis-6.10a", "COPN has less delay than GCC and NC at every range", range6, "meanDelay", leads("lower", copn)),
  claim("thesis-6.10b", "Every scheme's delay rises with the range", range6, "meanDelay", rises("copn", "gcc", "nc")),
  claim("thesis-eq6.5", "Equation 6.5, fed with measured terms, gives COPN's measured speed-up", speedUp, "meanDelay", modelFits, "With measured terms the equation is nearly an identity. It can miss only where cooperation changes the local hit rate or the server's delay."),
  claim("thesis-eq6.6", "The measured speed-up stays below 1 / (1 − h₃)", speedUp, "meanDelay", boundHolds, "The bound is reached only if a neighbour's copy takes no time to fetch, a condition that the text omits."),

  claim("thesis-7.1a", "CCN has less overhead than NC at every node count", nodes7, "overhead", leads("lower", ccn)),
  claim("thesis-7.1b", "CCN's lead in overhead grows with the node count", nodes7, "overhead", leadIsLarger("last", "lower", ccn)),
  claim("thesis-7.2", "The power savings ratio, (NC − CCN) / CCN, is positive at every node count", nodes7, "energy", savesPower),
  claim("thesis-7.3a", "CCN has a higher hit ratio than NC at every cache size", size7, "hitRatio", leads("higher", ccn)),
  claim("thesis-7.3b", "The ratio of their hit ratios is flat from size 40 on", size7, "hitRatio", flatFrom(40, ccn[0]), "Caches that never fill make every curve flat."),

  claim("thesis-8.2a", "In hit ratio, VC is above GC and GC above NC at every cache size", size8, "hitRatio", leads("higher", [["vc", "gc"], ["gc", "nc"]])),
  claim("thesis-8.2b", "Every scheme's hit ratio rises with the cache size", size8, "hitRatio", rises(...vcGcNc)),
  claim("thesis-8.2c", "At size 40 the hit ratios are VC 60%, GC 38%, NC 28% (published)", size8, "hitRatio", valuesAt(40, { vc: 0.6, gc: 0.38, nc: 0.28 })),
  claim("thesis-8.3a", "VC has the least delay at every cache size", size8, "meanDelay", leads("lower", vc)),
  claim("thesis-8.3b", "The delays are VC 0.25 s, GC 0.35 s, NC 0.45 s (published)", size8, "meanDelay", valuesAt(40, { vc: 0.25, gc: 0.35, nc: 0.45 }), "The text names no cache size, so 40 is taken. Delays scale with the bandwidth and the item size, both assumed."),
  claim("thesis-8.3c", "The gaps in delay shrink as caches grow", size8, "meanDelay", leadIsLarger("first", "lower", [...vc, ["gc", "nc"]])),
  claim("thesis-8.3d", "Every scheme's delay falls as caches grow", size8, "meanDelay", falls(...vcGcNc)),
  claim("thesis-8.3e", "Every scheme's delay is flat from size 40 on", size8, "meanDelay", flatFrom(40, ...vcGcNc), "Caches that never fill make every curve flat."),
  claim("thesis-8.4a", "VC has the least overhead at every cache size", size8, "overhead", leads("lower", vc)),
  claim("thesis-8.4b", "GC has less overhead than NC at every cache size", size8, "overhead", leads("lower", over("gc", "nc")), "GC's status message goes out every second, as its authors state."),
  claim("thesis-8.4c", "Every scheme's overhead rises with the cache size", size8, "overhead", rises(...vcGcNc)),
  claim("thesis-8.4d", "Every scheme's overhead is flat from size 40 on", size8, "overhead", flatFrom(40, ...vcGcNc), "§8.7.1 says this of the higher sizes; 40 is where it says that delay levels off."),
  claim("thesis-8.5", "VC has the highest hit ratio at every node count", nodes8, "hitRatio", leads("higher", vc)),
  claim("thesis-8.6a", "Every scheme's delay rises with the node count", nodes8, "meanDelay", rises(...vcGcNc), "Delay is over served requests, and in a sparse network the distant ones fail."),
  claim("thesis-8.6b", "VC's lead in delay grows with the node count", nodes8, "meanDelay", leadIsLarger("last", "lower", vc)),
  claim("thesis-8.7a", "VC's lead in overhead grows with the node count", nodes8, "overhead", leadIsLarger("last", "lower", vc)),
  claim("thesis-8.7b", "Overhead rises faster with the node count for NC than for GC", nodes8, "overhead", leadIsLarger("last", "lower", over("gc", "nc"), false)),
  claim("thesis-8.7c", "NC's and GC's overheads rise with the node count", nodes8, "overhead", rises("gc", "nc")),
  claim("thesis-8.8a", "VC has the highest hit ratio at every query interval", interval8, "hitRatio", leads("higher", vc)),
  claim("thesis-8.8b", "Every scheme's hit ratio falls as the query interval grows", interval8, "hitRatio", falls(...vcGcNc)),
  claim("thesis-8.9a", "VC has the least delay at every query interval", interval8, "meanDelay", leads("lower", vc)),
  claim("thesis-8.9b", "Every scheme's delay falls as the query interval grows", interval8, "meanDelay", falls(...vcGcNc)),
  claim("thesis-8.10a", "VC has the least overhead at every query interval", interval8, "overhead", leads("lower", vc)),
  claim("thesis-8.10b", "Every scheme's overhead falls as the query interval grows", interval8, "overhead", falls(...vcGcNc), "Fewer requests in the same time mean fewer lookups under any scheme."),
];
