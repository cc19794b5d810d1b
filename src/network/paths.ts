import { NEAREST_SERVER } from "./packet.js";

type Graph = readonly (readonly number[])[];

/** Breadth-first search over the links. It stops at the goal, so its cost follows the path's length. */
export class PathFinder {
  private readonly cameFrom: Int32Array;
  private readonly frontier: Int32Array;
  /** The number of the search that last reached each station, which saves clearing. */
  private readonly reachedIn: Float64Array;
  private searches = 0;

  /** Stations from `nodes` up are servers, which do not relay. */
  constructor(
    stations: number,
    private readonly nodes: number,
  ) {
    this.cameFrom = new Int32Array(stations);
    this.frontier = new Int32Array(stations);
    this.reachedIn = new Float64Array(stations);
  }

  /** The stations after `start` on a shortest path, the last first; undefined if there is none. */
  find(graph: Graph, start: number, goal: number): number[] | undefined {
    const { cameFrom, frontier, reachedIn, nodes } = this;
    const search = ++this.searches;
    reachedIn[start] = search;
    frontier[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      const station = frontier[head];
      for (const next of graph[station]) {
        if (reachedIn[next] === search) continue;
        reachedIn[next] = search;
        cameFrom[next] = station;
        if (next === goal || (next >= nodes && goal === NEAREST_SERVER)) {
          return this.stepsBack(next, start);
        }
        if (next < nodes) frontier[tail++] = next;
      }
    }
    return undefined;
  }

  private stepsBack(end: number, start: number): number[] {
    const steps = [];
    for (let station = end; station !== start; station = this.cameFrom[station])
      steps.push(station);
    return steps;
  }
}

/** The fewest hops from `start` to every vertex; null where there is no path. */
export function hopCounts(graph: Graph, start: number): (number | null)[] {
  const hops: (number | null)[] = graph.map(() => null);
  hops[start] = 0;
  const frontier = [start];
  for (const vertex of frontier) {
    for (const next of graph[vertex]) {
      if (hops[next] !== null) continue;
      hops[next] = (hops[vertex] as number) + 1;
      frontier.push(next);
    }
  }
  return hops;
}
