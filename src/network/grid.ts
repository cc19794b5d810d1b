import type { Point } from "../scenario/derived.js";
import type { Area } from "./area.js";

/**
 * Visits once every pair of points that may be within `reach` of each other, and some that are
 * not. Points fall into cells at least `reach` wide, so only adjacent cells need comparing.
 */
export function forNearbyPairs(
  points: readonly Point[],
  area: Area,
  reach: number,
  visit: (first: number, second: number) => void,
): void {
  const columns = cellCount(area.width, reach, points.length);
  const rows = cellCount(area.height, reach, points.length);
  const cells = Array.from({ length: columns * rows }, (): number[] => []);
  points.forEach(({ x, y }, index) => {
    const column = cellOf((x - area.corner.x) / area.width, columns);
    const row = cellOf((y - area.corner.y) / area.height, rows);
    for (const nearRow of around(row, rows, area.torus)) {
      for (const nearColumn of around(column, columns, area.torus)) {
        for (const earlier of cells[nearRow * columns + nearColumn]) visit(earlier, index);
      }
    }
    cells[row * columns + column].push(index);
  });
}

/** With fewer than three cells, all are adjacent, and a torus would visit one twice. */
function cellCount(length: number, reach: number, points: number): number {
  const count = Math.floor(Math.min(length / reach, 2 * Math.sqrt(points)));
  return count < 3 ? 1 : count;
}

/** Points outside the area join the cell at its edge. */
function cellOf(share: number, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(share * count)));
}

function around(cell: number, count: number, wraps: boolean): number[] {
  if (count === 1) return [0];
  const cells = [cell - 1, cell, cell + 1];
  return wraps
    ? cells.map((near) => (near + count) % count)
    : cells.filter((near) => near >= 0 && near < count);
}
