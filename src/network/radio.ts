import { airtime } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import type { Clock } from "./clock.js";
import type { Links } from "./links.js";
import type { Motion } from "./motion.js";
import { BROADCAST, type Packet } from "./packet.js";
import { type Random, stream } from "./random.js";
import { Traffic } from "./traffic.js";

/** Stops a runaway flood with a message before it takes all the memory. */
const MAX_QUEUED = 3_000_000;

export interface RadioListener {
  received(station: number, packet: Packet): void;
  /** The next hop of a unicast was out of reach. */
  undelivered(packet: Packet): void;
}

class Transmitter {
  /** The queue, chained through the packets, since an array would grow and shrink at every frame. */
  first: Packet | undefined = undefined;
  last: Packet | undefined = undefined;
  onAir: Packet | undefined = undefined;
  /** When the packet at the head of the queue began to wait for the channel. */
  waitingSince = 0;
  finish: () => void = () => {};

  enqueue(packet: Packet): void {
    packet.next = undefined;
    if (this.first && this.last) this.last.next = packet;
    else this.first = packet;
    this.last = packet;
  }

  dequeue(): Packet {
    const packet = this.first as Packet;
    this.first = packet.next;
    return packet;
  }
}

/**
 * The shared channel. A station sends one message at a time, in order, and waits while it can
 * hear another. Nothing collides.
 */
export class Radio {
  traffic: Traffic;
  /** Packets that are waiting to be sent, at all stations together. */
  private queued = 0;
  /** Told of each frame as it starts, when a log is kept. */
  onFrame: ((packet: Packet, end: number) => void) | undefined = undefined;
  private readonly transmitters: Transmitter[];
  /** For each station, the end of the last frame that it can hear. */
  private readonly busyUntil: Float64Array;
  /** 1 for a station that has a packet queued and none on the air. */
  private readonly waiting: Uint8Array;
  private waiters = 0;
  private readonly lossDraw: Random;
  /** While a frame is being handed over, answers queue up and then contend together. */
  private handingOver = false;

  constructor(
    private readonly scenario: FullScenario,
    private readonly clock: Clock,
    private readonly motion: Motion,
    private readonly links: Links,
    private readonly listener: RadioListener,
  ) {
    this.traffic = new Traffic(scenario);
    this.lossDraw = stream(scenario.seed, "loss");
    this.busyUntil = new Float64Array(motion.stations);
    this.waiting = new Uint8Array(motion.stations);
    this.transmitters = Array.from({ length: motion.stations }, (_, station) => {
      const transmitter = new Transmitter();
      transmitter.finish = () => this.finish(station);
      return transmitter;
    });
  }

  send(station: number, packet: Packet): void {
    const transmitter = this.transmitters[station];
    packet.from = station;
    transmitter.enqueue(packet);
    if (++this.queued > MAX_QUEUED)
      throw new RangeError(
        `Over ${MAX_QUEUED} messages are waiting: far more are sent than the channel can carry.`,
      );
    if (transmitter.onAir || this.waiting[station]) return;
    this.startWaiting(station);
    if (!this.handingOver && this.isReady(station)) this.start(station);
  }

  /** Drops what a departing station had queued. */
  silence(station: number): void {
    const transmitter = this.transmitters[station];
    for (; transmitter.first; this.queued--) transmitter.dequeue();
    this.stopWaiting(station);
  }

  private startWaiting(station: number): void {
    this.waiting[station] = 1;
    this.waiters++;
    this.transmitters[station].waitingSince = this.clock.now;
  }

  private stopWaiting(station: number): void {
    this.waiters -= this.waiting[station];
    this.waiting[station] = 0;
  }

  private isReady(station: number): boolean {
    return this.waiting[station] === 1 && this.busyUntil[station] <= this.clock.now;
  }

  private start(station: number): void {
    const { busyUntil, scenario } = this;
    const transmitter = this.transmitters[station];
    const packet = transmitter.dequeue();
    this.queued--;
    const end = this.clock.now + airtime(scenario, packet.bytes);
    const inRange = this.links.all[station];
    const hearers = packet.reach < scenario.range ? this.withinReach(packet, inRange) : inRange;
    for (const hearer of hearers) if (busyUntil[hearer] < end) busyUntil[hearer] = end;
    packet.hearers = hearers;
    transmitter.onAir = packet;
    this.stopWaiting(station);
    this.traffic.countSent(packet);
    this.onFrame?.(packet, end);
    this.clock.at(end, transmitter.finish);
  }

  private withinReach({ from, reach }: Packet, inRange: readonly number[]): number[] {
    return inRange.filter((other) => this.motion.distance(from, other) <= reach);
  }

  private finish(station: number): void {
    const transmitter = this.transmitters[station];
    const packet = transmitter.onAir as Packet;
    const { hearers } = packet;
    transmitter.onAir = undefined;
    if (transmitter.first) this.startWaiting(station);
    this.handingOver = true;
    if (this.links.isPresent(station)) {
      packet.onSent?.();
      if (packet.to === BROADCAST) this.handToAll(packet);
      else this.handToNextHop(packet);
    }
    this.handingOver = false;
    this.contend(station, hearers);
  }

  private handToAll(packet: Packet): void {
    const { hearers, listed } = packet;
    const { nodes } = this.scenario;
    let receivers = 0;
    for (const hearer of hearers) {
      const addressed = listed ? listed.includes(hearer) : hearer < nodes || packet.toServers;
      if (!addressed || !this.links.isPresent(hearer) || this.isLost()) continue;
      receivers++;
      this.listener.received(hearer, packet);
    }
    this.traffic.countProcessed(packet, receivers);
  }

  private handToNextHop(packet: Packet): void {
    const { to } = packet;
    if (!packet.hearers.includes(to) || !this.links.isPresent(to)) {
      this.listener.undelivered(packet);
    } else if (!this.isLost()) {
      this.traffic.countProcessed(packet, 1);
      this.listener.received(to, packet);
    }
  }

  private isLost(): boolean {
    return this.scenario.loss > 0 && this.lossDraw() < this.scenario.loss;
  }

  /** The freed channel goes to whoever has waited longest, then to the nearest to the last sender. */
  private contend(sender: number, hearers: readonly number[]): void {
    while (this.waiters > 0) {
      let winner = this.isReady(sender) ? sender : -1;
      let contenders = winner < 0 ? 0 : 1;
      for (const hearer of hearers) {
        if (!this.isReady(hearer)) continue;
        contenders++;
        if (winner < 0 || this.goesFirst(hearer, winner, sender)) winner = hearer;
      }
      if (winner >= 0) this.start(winner);
      // Those who cannot hear the winner may start as well.
      if (contenders <= 1) return;
    }
  }

  private goesFirst(station: number, rival: number, sender: number): boolean {
    const lead = this.transmitters[rival].waitingSince - this.transmitters[station].waitingSince;
    if (lead !== 0) return lead > 0;
    return this.motion.distance(sender, station) < this.motion.distance(sender, rival);
  }
}
