/** N(u), for a node and each of its neighbours. A two-hop table is enough to answer it. */
export type NeighbourSets = (node: number) => readonly number[];

/** The marking process (thesis §8.4.1): v is marked if it has two unconnected neighbours. */
export function isMarked(v: number, N: NeighbourSets): boolean {
  // Tables of different ages can disagree, so one side's word for a link is enough.
  const connected = (u: number, w: number): boolean => N(u).includes(w) || N(w).includes(u);
  return N(v).some((u) => N(v).some((w) => u < w && !connected(u, w)));
}

/** Rule 1: N[v] ⊆ N[u] for a neighbour u with a higher id. */
function rule1(v: number, N: NeighbourSets): boolean {
  return N(v).some((u) => u > v && N(v).every((x) => x === u || N(u).includes(x)));
}

/** Rule 2: N(v) ⊆ N(u) ∪ N(w) for two neighbours u and w with higher ids. */
function rule2(v: number, N: NeighbourSets): boolean {
  const higher = N(v).filter((u) => u > v);
  return higher.some((u) => {
    const uncovered = N(v).filter((x) => !N(u).includes(x));
    return higher.some((w) => u < w && uncovered.every((x) => N(w).includes(x)));
  });
}

/** In a complete graph the marking picks nobody, so the highest id serves. */
function leadsCompleteGraph(v: number, N: NeighbourSets): boolean {
  return N(v).every((u) => u < v && N(u).every((x) => x === v || N(v).includes(x)));
}

/**
 * Whether v is a dominant node, by Wu and Li's marking and pruning. The rules also ask that u and w
 * be marked, which needs no check: whatever covers a marked node is marked itself, and if only w of
 * a covering pair is marked, then w covers v alone.
 */
export function isDominant(v: number, N: NeighbourSets): boolean {
  return isMarked(v, N) ? !rule1(v, N) && !rule2(v, N) : leadsCompleteGraph(v, N);
}
