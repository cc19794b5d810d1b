import { type Point, serverPoints } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import { ends } from "../scenario/units.js";
import type { Area } from "./area.js";
import { type Random, stream, uniform } from "./random.js";

/** Straight movement from (x, y) at time `start` until `end`. A pause has no velocity. */
export interface Leg {
  readonly start: number;
  readonly end: number;
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
}

/** One station's legs, each starting where the last ended. It never runs out. */
export type Journey = Iterator<Leg, never>;

function rest({ x, y }: Point, start: number, end: number): Leg {
  return { start, end, x, y, vx: 0, vy: 0 };
}

function* stayAt(point: Point): Journey {
  for (;;) yield rest(point, 0, Number.POSITIVE_INFINITY);
}

function anywhere(area: Area, random: Random): Point {
  return { x: area.width * random(), y: area.height * random() };
}

/** Random waypoint (thesis §5.6): go to a uniform point at a uniform speed, pause, repeat. */
function* randomWaypoint(scenario: FullScenario, area: Area, random: Random): Journey {
  const [leastPause, mostPause] = ends(scenario.pause);
  let here = anywhere(area, random);
  let start = 0;
  for (;;) {
    const there = anywhere(area, random);
    const speed = uniform(random, scenario.minSpeed, scenario.maxSpeed);
    const travelTime = area.distance(here, there) / speed;
    const arrival = start + travelTime;
    const vx = area.shortestX(there.x - here.x) / travelTime;
    const vy = area.shortestY(there.y - here.y) / travelTime;
    yield { start, end: arrival, x: here.x, y: here.y, vx, vy };
    start = arrival + uniform(random, leastPause, mostPause);
    yield rest(there, arrival, start);
    here = there;
  }
}

/** The journey of each station: the nodes first, then the servers. */
export function journeys(scenario: FullScenario, area: Area): Journey[] {
  const { positions, nodes, seed, mobility } = scenario;
  const ofNodes = Array.from({ length: nodes }, (_, node) => {
    if (positions) return stayAt({ x: positions[node][0], y: positions[node][1] });
    const random = stream(seed, "movement", node);
    return mobility === "static"
      ? stayAt(anywhere(area, random))
      : randomWaypoint(scenario, area, random);
  });
  return [...ofNodes, ...serverPoints(scenario).map(stayAt)];
}

export function topSpeed({ positions, mobility, maxSpeed }: FullScenario): number {
  return positions || mobility === "static" ? 0 : maxSpeed;
}
