/**
 * The share of cached copies that a neighbour also holds; null when nothing is cached.
 * `holdings` lists each node's items, and `neighbours` may also name servers, which have none.
 */
export function duplicateShare(
  holdings: readonly (readonly number[])[],
  neighbours: readonly (readonly number[])[],
  items: number,
): number | null {
  const lastSeenBeside = new Int32Array(items).fill(-1);
  let copies = 0;
  let duplicates = 0;
  holdings.forEach((held, node) => {
    for (const neighbour of neighbours[node]) {
      if (neighbour >= holdings.length) continue;
      for (const item of holdings[neighbour]) lastSeenBeside[item] = node;
    }
    copies += held.length;
    for (const item of held) if (lastSeenBeside[item] === node) duplicates++;
  });
  return copies > 0 ? duplicates / copies : null;
}
