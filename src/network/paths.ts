import { NEAREST_SERVER } from "./packet.js";

type Graph = readonly (readonly number[])[];

/** Breadth-first search over the links. It stops one hop short of the goal, which saves its widest ring. */
export class PathFinder {
  private readonly cameFrom: Int32Array;
  private readonly frontier: Int32Array;
  /** The number of the search that last reached each station, which saves clearing. */
  private readonly reachedIn: Float64Array;
  private readonly besideGoalIn: Float64Array;
  private searches = 0;

  /** Stations from `nodes` up are servers, which do not relay. */
  constructor(
    stations: number,
    private readonly nodes: number,
  ) {
    this.cameFrom = new Int32Array(stations);
    this.frontier = new Int32Array(stations);
    this.reachedIn = new Float64Array(stations);
    this.besideGoalIn = new Float64Array(stations);
  }

  /** The stations after `start` on a shortest path, the last first; undefined if there is none. */
  find(graph: Graph, start: number, goal: number): number[] | undefined {
    const { cameFrom, frontier, reachedIn, nodes } = this;
    if (start === goal) return undefined;
    const search = ++this.searches;
    if (goal !== NEAREST_SERVER) for (const near of graph[goal]) this.besideGoalIn[near] = search;
    const adjacent = this.goalBeside(graph, start, goal);
    if (adjacent >= 0) return [adjacent];
    reachedIn[start] = search;
    frontier[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      const station = frontier[head];
      for (const next of graph[station]) {
        if (next >= nodes || reachedIn[next] === search) continue;
        reachedIn[next] = search;
        cameFrom[next] = station;
        const end = this.goalBeside(graph, next, goal);
        if (end >= 0) return this.stepsBack(end, next, start);
        frontier[tail++] = next;
      }
    }
    return undefined;
  }

  /** The goal, if it is one hop from the station; otherwise −1. Servers end a list of neighbours. */
  private goalBeside(graph: Graph, station: number, goal: number): number {
    if (goal !== NEAREST_SERVER) return this.besideGoalIn[station] === this.searches ? goal : -1;
    const list = graph[station];
    let first = list.length;
    while (first > 0 && list[first - 1] >= this.nodes) first--;
    return first < list.length ? list[first] : -1;
  }

  private stepsBack(end: number, lastRelay: number, start: number): number[] {
    const steps = [end];
    for (let station = lastRelay; station !== start; station = this.cameFrom[station])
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
