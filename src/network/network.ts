import type { FullScenario } from "../scenario/keys.js";
import type { Clock } from "./clock.js";
import { Links } from "./links.js";
import { Motion } from "./motion.js";
import type { Packet } from "./packet.js";
import { PathFinder } from "./paths.js";
import { Radio, type RadioListener } from "./radio.js";

/** What runs on a station. */
export interface Endpoint {
  receive(packet: Packet): void;
  /** Shown a routed packet that passes through. True takes it off its route. */
  takesOver(packet: Packet): boolean;
}

const ROUTE_LIFETIME = 1;

/** Movement, links and the radio, with ideal routing on top: shortest paths, found at no cost. */
export class Network implements RadioListener {
  readonly motion: Motion;
  readonly links: Links;
  readonly radio: Radio;
  readonly endpoints: Endpoint[] = [];
  private readonly paths: PathFinder;

  constructor(
    private readonly scenario: FullScenario,
    private readonly clock: Clock,
  ) {
    this.motion = new Motion(scenario, clock);
    this.links = new Links(this.motion, scenario.range, clock);
    this.radio = new Radio(scenario, clock, this.motion, this.links, this);
    this.paths = new PathFinder(this.motion.stations, scenario.nodes);
  }

  /** Sends a packet over as many hops as it takes. False if there is no route. */
  route(from: number, destination: number, packet: Packet): boolean {
    const route = this.paths.find(this.links.all, from, destination);
    if (route) this.follow(from, destination, route, packet);
    return route !== undefined;
  }

  hopsBetween(from: number, destination: number): number {
    if (from === destination) return 0;
    return this.paths.find(this.links.all, from, destination)?.length ?? Number.POSITIVE_INFINITY;
  }

  /** Sends a packet along `route`, which lists the last station first. */
  follow(from: number, destination: number, route: number[], packet: Packet): void {
    packet.destination = destination;
    packet.route = route;
    packet.plannedAt = this.clock.now;
    packet.to = route.pop() as number;
    this.radio.send(from, packet);
  }

  received(station: number, packet: Packet): void {
    const { route } = packet;
    const endpoint = this.endpoints[station];
    packet.hops++;
    if (route === undefined || route.length === 0) {
      endpoint.receive(packet);
    } else if (packet.open && endpoint.takesOver(packet)) {
      return;
    } else if (!packet.pinned && this.clock.now - packet.plannedAt > ROUTE_LIFETIME) {
      this.route(station, packet.destination, packet);
    } else {
      packet.to = route.pop() as number;
      this.radio.send(station, packet);
    }
  }

  undelivered(packet: Packet): void {
    if (packet.route === undefined) {
      packet.onUndelivered?.();
    } else if (!packet.pinned) {
      packet.reach = this.scenario.range;
      this.route(packet.from, packet.destination, packet);
    }
  }
}
