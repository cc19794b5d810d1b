import type { Cache } from "../cache/cache.js";
import type { Copy } from "../cache/entry.js";
import type { Point } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import { dataMessage, lookupMessage, type MessageKind } from "./message.js";

/** One request, as it travels in messages. */
export interface Query {
  readonly item: number;
  readonly requester: number;
  readonly issuedAt: number;
  /** What the requester's placement rule says about that node, such as its eviction period. */
  readonly note: number;
}

/** The answer to a query. */
export interface Answer {
  readonly query: Query;
  readonly copy: Copy;
  readonly supplier: number;
  /** True when it comes from a server or from the item's owner, false when from a cache. */
  readonly fromSource: boolean;
  /** What the supplier's placement rule says about that node. */
  readonly note: number;
}

/** A query on its way to the server. `askServer` sends it; relays may intercept it. */
export const FETCH: MessageKind<Query> = lookupMessage("FETCH");

/** The data on its way to the requester. `supply` and the servers send it. */
export const REPDAT: MessageKind<Answer> = dataMessage("REPDAT", (answer) => answer.copy.size);

/** The scenario, without the keys that would tell a node about the others or about the future. */
export interface Settings extends Omit<FullScenario, "positions" | "queries" | "seed"> {
  /** Never null here. */
  readonly searchTimeout: number;
  readonly meanItemBytes: number;
  /** Seconds that the largest item takes over one hop. */
  readonly itemAirtime: number;
}

export interface SendOptions {
  /** Metres, for less than full power. */
  readonly reach?: number;
  /** Lets servers hear a broadcast too. */
  readonly toServers?: boolean;
  /** Called when the message has left the radio. One that a full queue dropped seems to leave too. */
  readonly onSent?: () => void;
  /** Called when the addressee of a unicast was out of reach. */
  readonly onUndelivered?: () => void;
}

export interface SupplyOptions {
  /** Metres, to answer a neighbour at less than full power. */
  readonly reach?: number;
  /** The stations to pass through, ending with the requester, in place of a shortest route. */
  readonly path?: readonly number[];
}

/** What a node and a server can both do: hear of a query, and answer it. */
export interface Responder {
  readonly id: number;
  readonly settings: Settings;
  readonly now: number;
  /** Adds a handler for a kind of message. `from` is the last hop. */
  on<Body>(kind: MessageKind<Body>, handler: (body: Body, from: number) => void): void;
  /** Sends along the given stations, the addressee last. If a hop fails, the message is lost. */
  follow<Body>(path: readonly number[], kind: MessageKind<Body>, body: Body): void;
  /** Whether it has a valid copy, or is the item's source. This is not a reference. */
  holds(item: number): boolean;
  /** Answers a query. False if it does not hold the item. */
  supply(query: Query, options?: SupplyOptions): boolean;
}

/**
 * All that a scheme can see and do: one node's cache, place, radio and timers. What it knows of
 * other nodes it must learn from messages. Treat the body of a received message as read-only.
 */
export interface Node extends Responder {
  readonly cache: Cache;
  readonly position: Point;
  /** Metres a second, along each axis. */
  readonly velocity: Point;
  distanceTo(point: Point): number;
  /** Uniform on [0, 1), from the run's seed. */
  random(): number;

  /** Looks at routed messages that this node relays. Returning true takes one off its route. */
  intercept<Body>(
    kind: MessageKind<Body>,
    handler: (body: Body, from: number, hops: number) => boolean,
  ): void;
  /** One hop, to one neighbour. */
  send<Body>(to: number, kind: MessageKind<Body>, body: Body, options?: SendOptions): void;
  /** One hop, to every node in reach. */
  broadcast<Body>(kind: MessageKind<Body>, body: Body, options?: SendOptions): void;
  /** One frame that lists its addressees; only they process it. */
  multicast<Body>(
    to: readonly number[],
    kind: MessageKind<Body>,
    body: Body,
    options?: SendOptions,
  ): void;
  /** Any number of hops. False if there is no route; AODV cannot know that yet, and says true. */
  route<Body>(to: number, kind: MessageKind<Body>, body: Body): boolean;

  /** From the routing table; Infinity if there is no route. */
  hopsTo(node: number): number;
  hopsToSource(item: number): number;
  /**
   * Sends a query on to the item's source; with `direct`, past any relay that would intercept it.
   * The requester does so at most once, and its request fails if it has no route.
   */
  askServer(query: Query, options?: { readonly direct?: boolean }): void;
  /** Whether this is the node's own query, still unanswered and not yet sent to the server by it. */
  isSearching(query: Query): boolean;
  /** Called when one of this node's own queries that missed its cache is answered or fails. */
  onQueryEnd(handler: (query: Query, answer?: Answer) => void): void;

  at(time: number, action: () => void): void;
  after(delay: number, action: () => void): void;
  /** Repeats until the run ends. The first time is after `firstDelay`, or at a random phase. */
  every(interval: number, action: () => void, firstDelay?: number): void;
  /** Names this node's part in the scheme, or null for none. Only logs and figures see it. */
  showRole(role: string | null): void;
  /** This node's one instance of a table, so that a search and a placement rule can share it. */
  use<Table>(table: new (node: Node) => Table): Table;
}
