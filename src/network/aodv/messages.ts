import type { PacketKind } from "../packet.js";

/** RFC 3561 §5.1. */
export interface RouteRequest {
  readonly originator: number;
  readonly originatorSequence: number;
  readonly destination: number;
  /** UNKNOWN if the originator has none. */
  readonly destinationSequence: number;
  readonly hops: number;
  /** The hops that it may still make, this one included. */
  readonly ttl: number;
  /** Shared by all copies of one request. It stands for each node's list of the ids that it has seen. */
  readonly seenBy: Uint8Array;
  /** The request that is waiting, if any, so that a log can tell its whole story. */
  readonly query: unknown;
}

/** §5.2. */
export interface RouteReply {
  readonly originator: number;
  readonly destination: number;
  readonly destinationSequence: number;
  readonly hops: number;
  /** Seconds. */
  readonly lifetime: number;
  readonly query: unknown;
}

/** §5.3: the destinations that can no longer be reached. */
export type RouteError = readonly { readonly destination: number; readonly sequence: number }[];

// No station has a handler for these, so they need no place among the schemes' kinds.
const kind = (name: string): PacketKind => ({ name, purpose: "routing", index: -1 });

export const RREQ: PacketKind = kind("RREQ");
export const RREP: PacketKind = kind("RREP");
export const RERR: PacketKind = kind("RERR");
