import type { Point } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import { hypot } from "../scenario/math.js";
import { ends } from "../scenario/units.js";
import type { Area } from "./area.js";
import type { Journey, Leg } from "./mobility.js";
import { type Random, uniform } from "./random.js";

/** One leg, and the pause after it. */
interface Trip {
  readonly from: Point;
  readonly to: Point;
  readonly vx: number;
  readonly vy: number;
  readonly travelTime: number;
  readonly pause: number;
}

function rest({ x, y }: Point, start: number, end: number): Leg {
  return { start, end, x, y, vx: 0, vy: 0 };
}

export function* stayAt(point: Point): Journey {
  for (;;) yield rest(point, 0, Number.POSITIVE_INFINITY);
}

export function anywhere(area: Area, random: Random): Point {
  return { x: area.width * random(), y: area.height * random() };
}

function drawTrip(from: Point, scenario: FullScenario, area: Area, random: Random): Trip {
  const to = anywhere(area, random);
  const speed = uniform(random, scenario.minSpeed, scenario.maxSpeed);
  const [dx, dy] = scenario.wrapLegs
    ? [area.shortestX(to.x - from.x), area.shortestY(to.y - from.y)]
    : [to.x - from.x, to.y - from.y];
  const travelTime = Math.sqrt(dx * dx + dy * dy) / speed;
  return {
    from,
    to,
    vx: dx / travelTime,
    vy: dy / travelTime,
    travelTime,
    pause: uniform(random, ...ends(scenario.pause)),
  };
}

function* travel(first: Trip, since: number, next: (from: Point) => Trip): Journey {
  for (let trip = first, start = since; ; trip = next(trip.to)) {
    const arrival = start + trip.travelTime;
    yield { start, end: arrival, x: trip.from.x, y: trip.from.y, vx: trip.vx, vy: trip.vy };
    start = arrival + trip.pause;
    yield rest(trip.to, arrival, start);
  }
}

/** Random waypoint (thesis §5.6): go to a uniform point at a uniform speed, pause, repeat. */
export function randomWaypoint(scenario: FullScenario, area: Area, random: Random): Journey {
  const next = (from: Point): Trip => drawTrip(from, scenario, area, random);
  return travel(next(anywhere(area, random)), 0, next);
}

/**
 * The same, as if it had always been running. A random moment falls in a trip with a chance in
 * proportion to the trip's duration, so the first trip is drawn that way, and joined part-way through.
 */
export function stationaryWaypoint(scenario: FullScenario, area: Area, random: Random): Journey {
  const next = (from: Point): Trip => drawTrip(from, scenario, area, random);
  const longest = hypot(area.width, area.height) / scenario.minSpeed + ends(scenario.pause)[1];
  for (;;) {
    const trip = next(anywhere(area, random));
    const elapsed = longest * random();
    if (elapsed < trip.travelTime + trip.pause) return travel(trip, -elapsed, next);
  }
}
