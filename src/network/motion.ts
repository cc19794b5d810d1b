import type { Point } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import { Area } from "./area.js";
import { type Journey, journeys, type Leg, topSpeed } from "./mobility.js";

/** Where every station is now. Positions are worked out when asked for, never stepped. */
export class Motion {
  readonly area: Area;
  /** Nodes and servers together. */
  readonly stations: number;
  readonly topSpeed: number;
  private readonly journeys: Journey[];
  private readonly legs: Leg[];

  constructor(
    scenario: FullScenario,
    private readonly clock: { readonly now: number },
  ) {
    this.area = new Area(scenario);
    this.journeys = journeys(scenario, this.area);
    this.legs = this.journeys.map((journey) => journey.next().value);
    this.stations = this.legs.length;
    this.topSpeed = topSpeed(scenario);
  }

  leg(station: number): Leg {
    while (this.legs[station].end <= this.clock.now) {
      this.legs[station] = this.journeys[station].next().value;
    }
    return this.legs[station];
  }

  position(station: number): Point {
    const { start, x, y, vx, vy } = this.leg(station);
    const elapsed = this.clock.now - start;
    return this.area.point(x + vx * elapsed, y + vy * elapsed);
  }

  distance(first: number, second: number): number {
    const { now } = this.clock;
    const a = this.leg(first);
    const b = this.leg(second);
    return this.area.length(
      a.x + a.vx * (now - a.start) - (b.x + b.vx * (now - b.start)),
      a.y + a.vy * (now - a.start) - (b.y + b.vy * (now - b.start)),
    );
  }
}
