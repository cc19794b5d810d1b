import { mean } from "simple-statistics";
import { numbersIn } from "../analysis/table.js";
import { defaults } from "../scenario/readings.js";
import { type Claim, claim, over, type Test } from "./claim.js";
import { average, type Curves, MARGIN, paired } from "./evidence.js";
import type { Experiment } from "./experiment.js";
import { describePairs, leads } from "./tests/order.js";
import { boundHolds, modelFits } from "./tests/speed-up.js";
import { falls, leadIsLarger, rises } from "./tests/trend.js";
import { flatFrom, ratioWithin, valuesAt } from "./tests/value.js";

const sweep = (name: string, axis: string, more: Partial<Experiment> = {}): Experiment => ({
  name: `thesis-${name}`,
  axis,
  by: "scheme",
  ...more,
});

const size4 = sweep("4-cache-size", "cacheSize", { by: "replacement", needsFullCaches: true });
const size5 = sweep("5-cache-size", "cacheSize");
const duplicates5 = sweep("5-duplicates", "cacheSize", { by: "rule", needsFullCaches: true });
const nodes6 = sweep("6-nodes", "nodes");
const size6 = sweep("6-cache-size", "cacheSize");
const sizeTo60 = { ...size6, upTo: 60 };
const range6 = sweep("6-range", "range");
const samePlacement = sweep("6-same-placement", "cacheSize");
const slowServer = sweep("6-server-delay", "serverDelay");
const nodes7 = sweep("7-nodes", "nodes");
const size7 = sweep("7-cache-size", "cacheSize");
const size8 = sweep("8-cache-size", "cacheSize", { fittedAt: 40 });
const nodes8 = sweep("8-nodes", "nodes", { fittedAt: 50 });
const interval8 = sweep("8-query-interval", "queryInterval", { fittedAt: 10 });

const eLru = over("e-lru", "lru");
const cep = over("cep", "hb");
const copn = over("copn", "gcc", "nc");
const ccn = over("ccn", "nc");
const vc = over("vc", "gc", "nc");
const vcGcNc = ["vc", "gc", "nc"];
const steadily = { steadily: true };

const savesPower: Test = {
  kind: "order",
  evidence: (curves, metric) =>
    curves.points.map((point) => {
      const samples = ["nc", "ccn"].map((scheme) => curves.sample(scheme, metric, point));
      const ratio = paired(samples, (baseline, proposal) => (baseline - proposal) / proposal);
      return {
        label: `power savings ratio at ${curves.name(point)}`,
        subject: ccn[0],
        values: [...ratio.values()],
        margin: MARGIN,
        size: average(ratio),
      };
    }),
  describe: (curves, metric) => describePairs(curves, metric, ccn),
};

/** A node asks again only after its answer, so only the time spent waiting can be won back. */
function waitsTooLittle({ rows }: Curves): string | undefined {
  return mean(numbersIn(rows, "meanDelay")) < MARGIN * defaults.queryInterval
    ? "nodes spend too little of their time waiting"
    : undefined;
}

const FLAT =
  "The text names no size. We take 40, where §8.7.1 says that delay levels off. Caches that never fill make every curve flat.";

const FROM_10 = "Table 6.1's cache sizes start at 20%. We include figure 6.7's 10%.";

/** What Joy (2015) says that its experiments show. Ids follow its figure and section numbers. */
// biome-ignore format: a claim and its source on two lines read as a table
export const thesisClaims: readonly Claim[] = [
  claim("thesis-4.1a", "E-LRU has a higher hit ratio than LRU at every cache size", size4, "hitRatio", leads("higher", eLru),
    { section: "§4.8", quotation: "cache hit ratio of E-LRU is more for all cache sizes than LRU" }),
  claim("thesis-4.1b", "E-LRU's lead in hit ratio is larger in small caches", size4, "hitRatio", leadIsLarger("first", "higher", eLru),
    { section: "§4.8", quotation: "At small cache sizes E-LRU shows significant improvement … For large cache sizes the difference in hit ratio of the two policies became less significant" }),
  claim("thesis-4.2a", "E-LRU serves more requests than LRU", size4, "served", leads("higher", eLru),
    { section: "§4.8", quotation: "average number of requests served … is higher for E-LRU than LRU", blindSpot: waitsTooLittle, note: "A node waits far longer between requests than for an answer, so the number served can barely depend on the policy." }),
  claim("thesis-4.2b", "E-LRU serves more requests from caches than LRU", size4, "cacheHits", leads("higher", eLru),
    { section: "§4.8", quotation: "average number of request is higher for E-LRU than LRU … the number of data requests send to the server is reduced", note: "This is the meaning of \"requests served\" that the section's explanation suggests. §4.7.1 defines it as all requests served, so this reading is ours, and it mostly repeats the claim on hit ratio." }),
  claim("thesis-4.9", "E-LRU has less delay than LRU", size4, "meanDelay", leads("lower", eLru),
    { section: "§4.9", quotation: "lower the data access delay when compared to LRU" }),

  claim("thesis-5.1", "CEP has no more overhead than HB", size5, "overhead", ratioWithin(cep[0], [0, 1.1]),
    { section: "§5.1", quotation: "without any extra communication overhead", note: "It is judged as a ratio of at most 1.1." }),
  claim("thesis-5.3a", "CEP has a higher hit ratio than HB", size5, "hitRatio", leads("higher", cep),
    { section: "§5.1", quotation: "yields better performance in terms of cache hit ratio … compared to independent cache data placement", note: "§5.7 names HB as that independent placement. Where no cache evicts, both eviction periods are infinite, and the tie makes CEP always copy. The lead as written rests on that tie, and §5.5 also gives the rule without it." }),
  claim("thesis-5.3b", "CEP's lead in hit ratio is larger in small caches", size5, "hitRatio", leadIsLarger("first", "higher", cep),
    { section: "§5.7", quotation: "the difference between cache hit ratio is higher when the cache size is small" }),
  claim("thesis-5.4a", "CEP has less delay than HB", size5, "meanDelay", leads("lower", cep),
    { section: "§5.1", quotation: "yields better performance in terms of … average latency compared to independent cache data placement" }),
  claim("thesis-5.4b", "CEP's lead in delay is smaller in large caches", size5, "meanDelay", leadIsLarger("first", "lower", cep),
    { section: "§5.7", quotation: "the average latency becomes insignificant at large cache sizes", note: "We read this as the difference in latency, like the sentence on hit ratio before it." }),
  claim("thesis-5.8", "CEP holds fewer duplicates than HB, or than always copying", duplicates5, "duplicateRatio", leads("lower", over("cep", "hb", "always")),
    { section: "§5.8", quotation: "The proposed scheme effectively reduces the number of redundant data", eitherRival: true, note: "The sentence names no rival, and §5.2 sets CEP between these two extremes. HB never copies a neighbour's item, so it is the harder one by its very rule." }),

  claim("thesis-6.4a", "COPN has less overhead than GCC and NC at every node count", nodes6, "overhead", leads("lower", copn),
    { section: "§6.9", quotation: "COPN outperforms NC and GCC for all node densities" }),
  claim("thesis-6.4b", "COPN's lead in overhead over NC grows with the node count", nodes6, "overhead", leadIsLarger("last", "lower", over("copn", "nc"), steadily),
    { section: "§6.9", quotation: "The message overhead for flooding algorithm increases much more rapidly than location aided caching when the number of nodes is increased" }),
  claim("thesis-6.5", "COPN has less overhead than GCC and NC at every cache size", size6, "overhead", leads("lower", copn),
    { section: "§6.9", quotation: "message overhead for different cache sizes. The results show that COPN has better performance for all the cache sizes", note: FROM_10 }),
  claim("thesis-6.6a", "COPN has less overhead than GCC and NC as the range varies", range6, "overhead", leads("lower", copn),
    { section: "§6.9", quotation: "GCC and NC experience an increase in message overhead compared to COPN" }),
  claim("thesis-6.6b", "COPN's lead in overhead over both grows with the range", range6, "overhead", leadIsLarger("last", "lower", copn, steadily),
    { section: "§6.9", quotation: "an increase in message overhead compared to COPN because as the transmission range is increased more number of nodes will come under neighboring node set" }),
  claim("thesis-6.7a", "COPN has a higher hit ratio than GCC and NC at every cache size", sizeTo60, "hitRatio", leads("higher", copn),
    { section: "§6.9", quotation: "COPN outperforms GCC and NC at all cache sizes", note: "GCC can reach a copy anywhere in the network, and COPN only one hop away." }),
  claim("thesis-6.7b", "COPN's lead in hit ratio is larger in small caches", sizeTo60, "hitRatio", leadIsLarger("first", "higher", copn),
    { section: "§6.9", quotation: "At small cache sizes COPN shows significant improvement … For large cache sizes the difference in hit ratio between the schemes compared became less significant" }),
  claim("thesis-6.8", "COPN has a higher hit ratio than GCC and NC at every range", range6, "hitRatio", leads("higher", copn),
    { section: "§6.9", quotation: "COPN out performs … GCC and NC at all transmission ranges" }),
  claim("thesis-6.9a", "COPN has less delay than GCC and NC at every cache size", size6, "meanDelay", leads("lower", copn),
    { section: "§6.9", quotation: "the average query delay for COPN is less for all cache sizes compared to GCC and NC", note: `A miss costs COPN a timeout in each zone, and the timeout is an assumption. ${FROM_10}` }),
  claim("thesis-6.9b", "COPN's lead in delay is larger in small caches", size6, "meanDelay", leadIsLarger("first", "lower", copn),
    { section: "§6.9", quotation: "The difference becomes more significant at lower cache sizes", note: FROM_10 }),
  claim("thesis-6.10a", "COPN has less delay than GCC and NC at every range", range6, "meanDelay", leads("lower", copn),
    { section: "§6.9", quotation: "COPN has better performance compared to other schemes at all transmission ranges" }),
  claim("thesis-6.10b", "Every scheme's delay rises with the range", range6, "meanDelay", rises("copn", "gcc", "nc"),
    { section: "§6.9", quotation: "Query delay is increased for higher transmission ranges" }),
  claim("thesis-eq6.5", "Our check: equation 6.5, fed with measured terms, gives the measured speed-up", samePlacement, "meanDelay", modelFits,
    { section: "§6.6", quotation: null, note: "The thesis derives the equation and does not test it. Both sides place and evict alike here, since it takes their local hit rates to be equal." }),
  claim("thesis-eq6.6", "The speed-up stays below the bound of equation 6.6, taken at the measured hit rate", slowServer, "meanDelay", boundHolds,
    { section: "§6.6", quotation: "The upper bound on average cooperation speed up when discovery overhead is negligible … and discovery is perfect", note: "The thesis's bound uses the greatest possible cooperative hit rate. We put the measured one in its place, which is stricter. The derivation is sound where the server's time does not depend on its load. We also test it where that premise fails, since with a fast server it cannot break." }),

  claim("thesis-7.1a", "CCN has less overhead than NC at every node count", nodes7, "overhead", leads("lower", ccn),
    { section: "§7.9", quotation: "CCN outperforms NC at all node densities" }),
  claim("thesis-7.1b", "CCN's lead in overhead grows with the node count", nodes7, "overhead", leadIsLarger("last", "lower", ccn, steadily),
    { section: "§7.9", quotation: "As the node density increases, the difference become more significant" }),
  claim("thesis-7.2", "CCN spends less energy than NC", nodes7, "energy", savesPower,
    { section: "§9.1", quotation: "Simulations show that the scheme achieves lower power consumption compared to a scheme that uses broadcasting", note: "It is judged on the power savings ratio of figure 7.2, (NC − CCN) / CCN. Chapter 7 gives no energy constants." }),
  claim("thesis-7.3a", "CCN has a higher hit ratio than NC at every cache size", size7, "hitRatio", leads("higher", ccn),
    { section: "§7.9", quotation: "the cache hit ratio for CCN is greater than NC for different cache sizes" }),
  claim("thesis-7.3b", "CCN's hit ratio over NC's is flat in the larger caches", size7, "hitRatio", flatFrom(40, ccn[0]),
    { section: "§7.9", quotation: "The relative performance of cache hit ratio remains relatively stable for higher cache sizes", note: FLAT }),

  claim("thesis-8.2a", "In hit ratio, VC is above GC, and GC above NC, as the cache size varies", size8, "hitRatio", leads("higher", [["vc", "gc"], ["gc", "nc"]]),
    { section: "§8.7.1", quotation: "the cache hit ratio of the NC scheme is lowest … about 60% for VC, 28% for NC and about 38% for GC", note: "The section puts VC above GC only at 400 KB. We test every size, since §8.8 says without a limit that VC outperforms both." }),
  claim("thesis-8.2b", "Every scheme's hit ratio rises with the cache size", size8, "hitRatio", rises(...vcGcNc),
    { section: "§8.7.1", quotation: "all schemes exhibit better cache hit ratio with increasing cache size" }),
  claim("thesis-8.2c", "At 400 KB the hit ratios are about VC 60%, GC 38%, NC 28% (published)", size8, "hitRatio", valuesAt(40, { vc: 0.6, gc: 0.38, nc: 0.28 }),
    { section: "§8.7.1", quotation: "For a cache size of 400 KB the percentage of cache hit ratio is about 60% for VC, 28% for NC and about 38% for GC", isFitted: true, note: "The chapter gives no item size, so we take 400 KB to be its size 40." }),
  claim("thesis-8.3a", "VC has the least delay as the cache size varies", size8, "meanDelay", leads("lower", vc),
    { section: "§8.7.1", quotation: "VC has the lowest delay although GC obtains a similar delay for bigger cache sizes", note: "The thesis allows GC a similar delay in large caches. We look for a lead at every size, which is stricter, though a tie does not count against it." }),
  claim("thesis-8.3b", "The delays are VC 0.25 s, GC 0.35 s, NC 0.45 s (published)", size8, "meanDelay", valuesAt(40, { vc: 0.25, gc: 0.35, nc: 0.45 }),
    { section: "§8.7.1", quotation: "VC scheme shows an average delay of 0.25 s while GC and NC show an average delay of 0.35 and 0.45 s respectively", isFitted: true, note: "The text names no cache size, so 40 is taken. As written, delays scale with the bandwidth and the item size, both assumed." }),
  claim("thesis-8.3c", "The gaps in delay shrink as caches grow", size8, "meanDelay", leadIsLarger("first", "lower", [...vc, ["gc", "nc"]], steadily),
    { section: "§8.7.1", quotation: "As the cache size increases the difference between the delay … decreases" }),
  claim("thesis-8.3d", "Every scheme's delay falls as caches grow", size8, "meanDelay", falls(...vcGcNc),
    { section: "§8.7.1", quotation: "the average delay is high for all the three schemes at lower cache sizes" }),
  claim("thesis-8.3e", "Every scheme's delay is flat from size 40 on", size8, "meanDelay", flatFrom(40, ...vcGcNc),
    { section: "§8.7.1", quotation: "When the cache size is increased beyond 40 the query delay does not drop significantly", note: "Caches that never fill make every curve flat." }),
  claim("thesis-8.4a", "VC has the least overhead as the cache size varies", size8, "overhead", leads("lower", vc),
    { section: "§8.7.1", quotation: "VC performs much better than NC and GC in terms of message overhead" }),
  claim("thesis-8.4b", "GC has less overhead than NC as the cache size varies", size8, "overhead", leads("lower", over("gc", "nc")),
    { section: "§8.7.1", quotation: "VC and GC generate lower traffic than NC", note: "GC's status message goes out every second, as its authors state." }),
  claim("thesis-8.4c", "Every scheme's overhead rises with the cache size", size8, "overhead", rises(...vcGcNc),
    { section: "§8.7.1", quotation: "message overhead as a function of cache size … The number of messages processed by each node is increased gradually and remains almost constant for higher cache sizes" }),
  claim("thesis-8.4d", "Every scheme's overhead is flat in the larger caches", size8, "overhead", flatFrom(40, ...vcGcNc),
    { section: "§8.7.1", quotation: "The number of messages processed by each node … remains almost constant for higher cache sizes", note: FLAT }),
  claim("thesis-8.5", "VC has the highest hit ratio as the node count varies", nodes8, "hitRatio", leads("higher", vc),
    { section: "§8.7.2", quotation: "the hit ratio of both the approaches, NC and GC is … lower compared to the hit ratio of the proposed VC approach", note: "The chapter names no node counts. Ours begin at chapter 6's 10, where the network is seldom connected." }),
  claim("thesis-8.6a", "Every scheme's delay rises with the node count", nodes8, "meanDelay", rises(...vcGcNc),
    { section: "§8.7.2", quotation: "the average delay is low for all the approaches when the node density is lower", note: "Delay is over served requests, and in a sparse network the distant ones fail." }),
  claim("thesis-8.6b", "VC's lead in delay is larger among many nodes", nodes8, "meanDelay", leadIsLarger("last", "lower", vc),
    { section: "§8.7.2", quotation: "The difference in delay between the proposed VC scheme and other schemes become more significant when the node density is higher" }),
  claim("thesis-8.7a", "VC's lead in overhead is larger among many nodes", nodes8, "overhead", leadIsLarger("last", "lower", vc),
    { section: "§8.7.2", quotation: "VC based approach has significant reduction in number of messages for larger node density" }),
  claim("thesis-8.7b", "Overhead rises faster with the node count for NC than for GC", nodes8, "overhead", leadIsLarger("last", "lower", over("gc", "nc"), { mustLead: false, ...steadily }),
    { section: "§8.7.2", quotation: "using GC based approach also increases as the number of nodes increase. The increase is lower compared to NC based approach" }),
  claim("thesis-8.7c", "NC's and GC's overheads rise with the node count", nodes8, "overhead", rises("gc", "nc"),
    { section: "§8.7.2", quotation: "For NC scheme the message overhead is increased significantly for higher node density … using GC based approach also increases" }),
  claim("thesis-8.8a", "VC has the highest hit ratio at every query interval", interval8, "hitRatio", leads("higher", vc),
    { section: "§8.7.3", quotation: "For all the query intervals VC based approach have higher hit ratio compared to the other two schemes" }),
  claim("thesis-8.8b", "Every scheme's hit ratio falls as the query interval grows", interval8, "hitRatio", falls(...vcGcNc),
    { section: "§8.7.3", quotation: "When the query interval is increased the hit ratio decreases" }),
  claim("thesis-8.9a", "VC has the least delay at every query interval", interval8, "meanDelay", leads("lower", vc),
    { section: "§8.7.3", quotation: "VC based approach performs better than NC and GC schemes for all values of query interval" }),
  claim("thesis-8.9b", "Every scheme's delay falls as the query interval grows", interval8, "meanDelay", falls(...vcGcNc),
    { section: "§8.7.3", quotation: "For small intervals … the average delay is high … less number of requests is generated and the average delay drops" }),
  claim("thesis-8.10a", "VC has the least overhead as the query interval varies", interval8, "overhead", leads("lower", vc),
    { section: "§8.7.3", quotation: "the proposed VC achieved low message overhead compared to NC and GC" }),
  claim("thesis-8.10b", "Every scheme's overhead falls as the query interval grows", interval8, "overhead", falls(...vcGcNc),
    { section: "§8.7.3", quotation: "As the mean time between the requests is increased the message overhead is obviously decreased for all the three schemes", note: "Fewer requests in the same time mean fewer lookups under any scheme." }),
];
