import { type Point, serverPoints } from "../scenario/derived.js";
import { findByName } from "../scenario/errors.js";
import type { FullScenario } from "../scenario/keys.js";
import { type Plugin, parametersIn, pluginsOf } from "../scenario/plugins.js";
import { mobilityTraceOf, type Track } from "../scenario/traces.js";

import type { Area } from "./area.js";
import { stream } from "./random.js";
import { trackedMovement } from "./tracks.js";
import { anywhere, randomWaypoint, stationaryWaypoint, stayAt } from "./waypoint.js";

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

export interface Movement {
  readonly journeys: Journey[];
  readonly topSpeed: number;
  /** The times, in order, at which some node jumps from one place to another. */
  readonly jumps: readonly number[];
}

export interface Waypoint extends Point {
  readonly time: number;
}

/** What a mobility model knows of the node that it moves. */
export interface MobilityContext {
  readonly node: number;
  readonly scenario: FullScenario;
  /** Uniform on [0, 1), from this node's own stream. */
  random(): number;
}

/** A plug-in's model: one node's track, at least as far as the time `until`. */
export type TrackMaker = (context: MobilityContext, until: number) => Track;

export const BUILT_IN_MOBILITY: readonly string[] = [
  "random-waypoint",
  "stationary-waypoint",
  "static",
];

/** The plug-in that `mobility` names; undefined for a built-in model. */
export function mobilityPlugin({ mobility }: FullScenario): Plugin<TrackMaker> | undefined {
  const builtIn = BUILT_IN_MOBILITY.map((name) => ({ name }));
  const found = findByName<Plugin<TrackMaker> | { name: string }>("mobility", mobility, [
    ...builtIn,
    ...pluginsOf<TrackMaker>("mobility"),
  ]);
  return "build" in found ? found : undefined;
}

function nodeMovement(scenario: FullScenario, area: Area, until: number): Movement {
  const { positions, nodes, seed, mobility, maxSpeed } = scenario;
  const plugin = mobilityPlugin(scenario);
  const tracks = mobilityTraceOf(scenario)?.tracks ?? positions?.map(([x, y]) => [0, x, y]);
  if (tracks) return trackedMovement(tracks);

  const streams = Array.from({ length: nodes }, (_, node) => stream(seed, "movement", node));
  if (plugin) {
    const makeTrack = plugin.build(parametersIn(scenario, plugin));
    return trackedMovement(
      streams.map((random, node) => makeTrack({ node, scenario, random }, until)),
    );
  }
  const isStatic = mobility === "static";
  const wander = mobility === "stationary-waypoint" ? stationaryWaypoint : randomWaypoint;
  const journeys = streams.map((random) =>
    isStatic ? stayAt(anywhere(area, random)) : wander(scenario, area, random),
  );
  return { journeys, topSpeed: isStatic ? 0 : maxSpeed, jumps: [] };
}

/** The movement of every station, the nodes first and then the servers, at least up to `until`. */
export function movementOf(scenario: FullScenario, area: Area, until: number): Movement {
  const movement = nodeMovement(scenario, area, until);
  return { ...movement, journeys: [...movement.journeys, ...serverPoints(scenario).map(stayAt)] };
}
