import type { Endpoint } from "../network/network.js";
import { BROADCAST, Packet } from "../network/packet.js";
import type { MessageKind } from "../schemes/message.js";
import { type Answer, FETCH, type Query, REPDAT, type SendOptions } from "../schemes/node.js";
import type { World } from "./world.js";

type Handler = (body: never, from: number, hops: number) => unknown;

const BYTES_PER_ID = 8;

/** What nodes and servers share: sending, receiving, timers, and a queue for the items they own. */
export class Station implements Endpoint {
  /** False once it has left the network. A node that returns is a new station with the same id. */
  protected present = true;
  private readonly handlers: (Handler | undefined)[] = [];
  private readonly interceptors: (Handler | undefined)[] = [];
  private queueClearsAt = 0;

  constructor(
    readonly id: number,
    protected readonly world: World,
  ) {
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

  protected pack<Body>(
    kind: MessageKind<Body>,
    body: Body,
    options?: SendOptions,
    addressees = 0,
  ): Packet {
    const { controlSize, range } = this.world.scenario;
    const bytes = kind.bytes
      ? kind.bytes(body)
      : controlSize + BYTES_PER_ID * (kind.ids?.(body) ?? 0);
    const reach = Math.min(options?.reach ?? range, range);
    const packet = new Packet(kind, body, bytes + BYTES_PER_ID * addressees, reach);
    packet.onSent = options?.onSent;
    packet.onUndelivered = options?.onUndelivered;
    return packet;
  }

  /** First come, first served. The copy's TTL starts as it leaves the queue. */
  protected serveOriginal(query: Query): void {
    const { scenario, catalogue } = this.world;
    this.queueClearsAt = Math.max(this.queueClearsAt, this.now) + scenario.serverDelay;
    this.at(this.queueClearsAt, () => {
      const { item, requester } = query;
      const expires = this.now + (scenario.ttl ?? Number.POSITIVE_INFINITY);
      const copy = { item, size: catalogue.sizes[item], expires };
      const answer: Answer = { query, copy, supplier: this.id, fromSource: true, note: 0 };
      this.route(requester, REPDAT, answer);
    });
  }

  private transmit(to: number, packet: Packet): void {
    packet.to = to;
    this.world.network.radio.send(this.id, packet);
  }
}
