import { ACTIVE_ROUTE_TIMEOUT, DELETE_PERIOD } from "./parameters.js";

/** A sequence number that is not known. Real ones start at 0. */
export const UNKNOWN = -1;

export interface Route {
  readonly destination: number;
  nextHop: number;
  hops: number;
  sequence: number;
  /** Whether the route has lasted since it came with this sequence number. Only then may it be offered to others. */
  confirmed: boolean;
  /** The route is active until then, and remembered for DELETE_PERIOD longer. */
  expires: number;
  /** The neighbours that forward through this node to the destination. */
  precursors: number[];
}

/** One station's route table (RFC 3561 §6.2). Entries age by their times alone, with no timers. */
export class RouteTable {
  private readonly routes: (Route | undefined)[] = [];

  constructor(private readonly clock: { readonly now: number }) {}

  /** An entry, active or not. */
  remembered(destination: number): Route | undefined {
    const route = this.routes[destination];
    if (route === undefined || route.expires > this.clock.now) return route;
    outdate(route);
    return route.expires + DELETE_PERIOD > this.clock.now ? route : undefined;
  }

  active(destination: number): Route | undefined {
    const route = this.routes[destination];
    return route && route.expires > this.clock.now ? route : undefined;
  }

  activeThrough(nextHop: number): Route[] {
    return this.routes.filter(
      (route): route is Route => route?.nextHop === nextHop && route.expires > this.clock.now,
    );
  }

  /** Using an active route keeps it alive. */
  refresh(destination: number): void {
    const route = this.active(destination);
    if (route) route.expires = Math.max(route.expires, this.clock.now + ACTIVE_ROUTE_TIMEOUT);
  }

  /** Whoever has just been heard is one hop away. */
  heard(neighbour: number): void {
    const route = this.entry(neighbour);
    route.nextHop = neighbour;
    route.hops = 1;
    route.expires = Math.max(route.expires, this.clock.now + ACTIVE_ROUTE_TIMEOUT);
  }

  /** Takes a route if it is fresher, or as fresh and shorter or the only active one. False if it is not. */
  offer(
    destination: number,
    nextHop: number,
    hops: number,
    sequence: number,
    lifetime: number,
  ): boolean {
    const { now } = this.clock;
    const route = this.entry(destination);
    const isAsGood =
      route.expires <= now ||
      hops < route.hops ||
      (hops === route.hops && nextHop === route.nextHop);
    if (sequence < route.sequence || (sequence === route.sequence && !isAsGood)) return false;
    route.nextHop = nextHop;
    route.hops = hops;
    route.sequence = sequence;
    route.confirmed = true;
    route.expires = Math.max(route.expires, now + lifetime);
    return true;
  }

  /** `reported` is the sequence number in an error message, if one is the cause. */
  invalidate(route: Route, reported = UNKNOWN): void {
    outdate(route);
    route.sequence = Math.max(route.sequence, reported);
    route.expires = this.clock.now;
  }

  private entry(destination: number): Route {
    const known = this.remembered(destination);
    if (known) return known;
    const route = {
      destination,
      nextHop: destination,
      hops: 0,
      sequence: UNKNOWN,
      confirmed: false,
      expires: this.clock.now,
      precursors: [],
    };
    this.routes[destination] = route;
    return route;
  }
}

/** A lost or expired route's number goes up (§6.1), or the node could take its own old route back as a loop. */
function outdate(route: Route): void {
  if (route.confirmed) route.sequence++;
  route.confirmed = false;
}

export function addPrecursor({ precursors }: Route, neighbour: number): void {
  if (!precursors.includes(neighbour)) precursors.push(neighbour);
}
