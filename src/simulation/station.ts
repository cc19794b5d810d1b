import type { Endpoint } from "../network/network.js";
import { BROADCAST, Packet } from "../network/packet.js";
import type { MessageKind } from "../schemes/message.js";
import {
  type Answer,
  FETCH,
  type Query,
  REPDAT,
  type Responder,
  type SendOptions,
  type Settings,
  type SupplyOptions,
} from "../schemes/node.js";
import type { World } from "./world.js";

type Handler = (body: never, from: number, hops: number) => unknown;

const BYTES_PER_ID = 8;

/** What nodes and servers share: sending, receiving, timers, and a queue for the items they own. */
export class Station implements Endpoint, Responder {
  readonly settings: Settings;
  /** False once it has left the network. A node that returns is a new station with the same id. */
  protected present = true;
  private readonly handlers: (Handler | undefined)[] = [];
  private readonly interceptors: (Handler | undefined)[] = [];
  private queueClearsAt = 0;
  /** The queries that it has taken on as a source, and not yet answered. */
  private serving: Set<Query> | undefined = undefined;

  constructor(
    readonly id: number,
    protected readonly world: World,
  ) {
    this.settings = world.settings;
    world.network.endpoints[id] = this;
    this.on(FETCH, (query) => this.serveOriginal(query));
  }

  get now(): number {
    return this.world.clock.now;
  }

  at(time: number, action: () => void): void {
    // Only churn can outlive a station, and the guard costs a closure for each timer.
    const guarded =
      this.world.scenario.churnPeriod === null ? action : () => this.present && action();
    this.world.clock.at(time, guarded);
  }

  after(delay: number, action: () => void): void {
    this.at(this.now + delay, action);
  }

  on<Body>(
    kind: MessageKind<Body>,
    handler: (body: Body, from: number, hops: number) => void,
  ): void {
    const earlier = this.handlers[kind.index];
    this.handlers[kind.index] = earlier
      ? (body, from, hops) => {
          earlier(body, from, hops);
          handler(body, from, hops);
        }
      : handler;
  }

  intercept<Body>(
    kind: MessageKind<Body>,
    handler: (body: Body, from: number, hops: number) => boolean,
  ): void {
    const earlier = this.interceptors[kind.index];
    this.interceptors[kind.index] = earlier
      ? (body, from, hops) => earlier(body, from, hops) || handler(body, from, hops)
      : handler;
  }

  receive({ kind, body, from, hops }: Packet): void {
    this.handlers[kind.index]?.(body as never, from, hops);
  }

  takesOver({ kind, body, from, hops }: Packet): boolean {
    return this.interceptors[kind.index]?.(body as never, from, hops) === true;
  }

  send<Body>(to: number, kind: MessageKind<Body>, body: Body, options?: SendOptions): void {
    if (!(to >= 0)) throw new TypeError(`A message must be sent to a node's id, not to ${to}.`);
    this.transmit(to, this.pack(kind, body, options));
  }

  broadcast<Body>(kind: MessageKind<Body>, body: Body, options?: SendOptions): void {
    this.transmit(BROADCAST, this.pack(kind, body, options));
  }

  multicast<Body>(
    to: readonly number[],
    kind: MessageKind<Body>,
    body: Body,
    options?: SendOptions,
  ): void {
    const packet = this.pack(kind, body, options, to.length);
    packet.listed = to;
    this.transmit(BROADCAST, packet);
  }

  route<Body>(to: number, kind: MessageKind<Body>, body: Body): boolean {
    return this.world.network.route(this.id, to, this.pack(kind, body));
  }

  follow<Body>(path: readonly number[], kind: MessageKind<Body>, body: Body): void {
    this.pin(path, this.pack(kind, body));
  }

  holds(item: number): boolean {
    return this.owns(item);
  }

  supply(query: Query, options?: SupplyOptions): boolean {
    if (!this.owns(query.item)) return false;
    this.serveOriginal(query, options);
    return true;
  }

  protected owns(item: number): boolean {
    return this.id >= this.settings.nodes || this.world.catalogue.sourceOf(item) === this.id;
  }

  /** Returns the hops that the answer has ahead of it; 0 if no route is known. */
  protected sendAnswer(answer: Answer, options: SupplyOptions | undefined): number {
    const { network } = this.world;
    const { requester } = answer.query;
    const packet = this.pack(REPDAT, answer, options);
    if (options?.path) this.pin(options.path, packet);
    else if (packet.reach < this.settings.range)
      network.follow(this.id, requester, [requester], packet);
    else network.route(this.id, requester, packet);
    if (packet.route) return packet.route.length + 1;
    const known =
      packet.origin < 0 ? Number.POSITIVE_INFINITY : network.hopsBetween(this.id, requester);
    return Number.isFinite(known) ? known : 0;
  }

  protected pack<Body>(
    kind: MessageKind<Body>,
    body: Body,
    options?: SendOptions,
    addressees = 0,
  ): Packet {
    if (kind.index === undefined)
      throw new TypeError(
        "A message needs a kind made by lookupMessage, upkeepMessage or dataMessage.",
      );
    const { controlSize, range } = this.world.scenario;
    const bytes = kind.bytes
      ? kind.bytes(body)
      : controlSize + BYTES_PER_ID * (kind.ids?.(body) ?? 0);
    const reach = Math.min(options?.reach ?? range, range);
    const packet = new Packet(kind, body, bytes + BYTES_PER_ID * addressees, reach);
    packet.toServers = options?.toServers === true;
    packet.onSent = options?.onSent;
    packet.onUndelivered = options?.onUndelivered;
    return packet;
  }

  /** First come, first served. The copy's TTL starts as it leaves the source. */
  protected serveOriginal(query: Query, options?: SupplyOptions): void {
    const { scenario, catalogue, updates, scheme, network, serverLatency } = this.world;
    this.serving ??= new Set();
    const { serving } = this;
    // A requester that loses patience asks again. To serve it twice would feed the queue that it waits in.
    if (serving.has(query)) return;
    serving.add(query);
    this.queueClearsAt = Math.max(this.queueClearsAt, this.now) + scenario.serverDelay;
    this.at(this.queueClearsAt + serverLatency, () => {
      serving.delete(query);
      const { item } = query;
      const modifiedAt = updates.lastModified(item, this.now);
      const expires = this.now + updates.ttl(modifiedAt, this.now);
      const copy = { item, size: catalogue.sizes[item], expires, modifiedAt };
      const note =
        scheme.placement.noteOfSource?.(network.motion.position(this.id), this.settings) ?? 0;
      this.sendAnswer({ query, copy, supplier: this.id, fromSource: true, note }, options);
    });
  }

  private pin(path: readonly number[], packet: Packet): void {
    if (path.length === 0) throw new RangeError("A path must list at least the addressee.");
    packet.pinned = true;
    this.world.network.follow(this.id, path[path.length - 1], path.toReversed(), packet);
  }

  private transmit(to: number, packet: Packet): void {
    packet.to = to;
    this.world.network.radio.send(this.id, packet);
  }
}
