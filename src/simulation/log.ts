import { BROADCAST, type Packet, type Purpose } from "../network/packet.js";
import { InputError, isRecord } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import type { Outcome } from "./request.js";
import { createWorld } from "./simulate.js";

/** One transmission: one hop of one message. */
export type LoggedMessage = {
  start: number;
  end: number;
  message: string;
  purpose: Purpose;
  from: string;
  /** A station, the listed nodes, or "all". */
  to: string;
  /** The item that it asks for or carries, if any. */
  item: number | null;
  bytes: number;
  /** Metres: the power that it was sent at. */
  reach: number;
};

export type LoggedRequest = {
  time: number;
  node: number;
  item: number;
  outcome: Outcome;
  delay: number;
  hops: number;
};

export interface RunLog {
  messages: LoggedMessage[];
  requests: LoggedRequest[];
  /** The items in each node's cache at the end. */
  caches: number[][];
}

const MAX_MESSAGES = 2_000_000;

function itemOf(body: unknown): number | null {
  if (!isRecord(body)) return null;
  return typeof body.item === "number" ? body.item : itemOf(body.query);
}

/** Runs a scenario and keeps every transmission and request, warm-up included. */
export function logRun(scenario: Scenario): RunLog {
  const world = createWorld(scenario);
  const { nodes } = world.scenario;
  const messages: LoggedMessage[] = [];
  const requests: LoggedRequest[] = [];
  const nameOf = (station: number): string => {
    if (station < nodes) return String(station);
    return station === nodes ? "server" : `server ${station - nodes + 1}`;
  };
  const addressees = ({ to, listed }: Packet): string =>
    to === BROADCAST ? (listed?.join(", ") ?? "all") : nameOf(to);

  world.network.radio.onFrame = (packet, end) => {
    if (messages.length === MAX_MESSAGES) {
      throw new InputError(
        `A log holds at most ${MAX_MESSAGES} messages. Lower duration or nodes.`,
      );
    }
    const { kind, from, body, bytes, reach } = packet;
    messages.push({
      start: world.clock.now,
      end,
      message: kind.name,
      purpose: kind.purpose,
      from: nameOf(from),
      to: addressees(packet),
      item: itemOf(body),
      bytes,
      reach,
    });
  };
  world.onRequestEnd = ({ issuedAt: time, requester: node, item }, outcome, hops) => {
    requests.push({ time, node, item, outcome, delay: world.clock.now - time, hops });
  };
  world.run();
  return { messages, requests: requests.sort((a, b) => a.time - b.time), caches: world.holdings() };
}
