/** A place in the search: for each key, a share of its range from 0 to 1. */
export type Shares = readonly number[];

/** The first grid has this many steps along each key: fewer with many keys, since it has every combination. */
const gridSteps = (keys: number): number => (keys <= 2 ? 4 : 2);

function grid(keys: number): Shares[] {
  const steps = gridSteps(keys);
  const marks = Array.from({ length: steps + 1 }, (_, step) => step / steps);
  let points: number[][] = [[]];
  for (let key = 0; key < keys; key++)
    points = points.flatMap((point) => marks.map((mark) => [...point, mark]));
  return points;
}

/** One step along each key, and along each pair of keys at once, which follows a slanting valley. */
function around(centre: Shares, steps: readonly number[]): Shares[] {
  const moves = (point: Shares, key: number): Shares[] =>
    [-steps[key], steps[key]].map((step) =>
      point.with(key, Math.min(1, Math.max(0, point[key] + step))),
    );
  const keys = [...centre.keys()];
  return keys.flatMap((key) =>
    moves(centre, key).flatMap((moved) => [
      moved,
      ...keys.slice(key + 1).flatMap((other) => moves(moved, other)),
    ]),
  );
}

/**
 * A grid, and then a pattern search (Hooke and Jeeves) from its best point. It needs no derivatives,
 * which a simulation lacks, and asks for many points at once, so that they can run in parallel.
 * `finest` is each key's least step.
 */
export async function minimise(
  errorsAt: (points: readonly Shares[]) => Promise<number[]>,
  finest: readonly number[],
): Promise<Shares> {
  let best = { point: finest.map(() => 0.5) as Shares, error: Number.POSITIVE_INFINITY };
  async function improves(points: readonly Shares[]): Promise<boolean> {
    const before = best;
    for (const [index, error] of (await errorsAt(points)).entries())
      if (error < best.error) best = { point: points[index], error };
    return best !== before;
  }

  await improves(grid(finest.length));
  for (let step = 1 / gridSteps(finest.length); step > Math.min(...finest); ) {
    step /= 2;
    const steps = finest.map((least) => Math.max(least, step));
    while (await improves(around(best.point, steps)));
  }
  return best.point;
}
