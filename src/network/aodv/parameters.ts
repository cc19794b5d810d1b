// The default values of RFC 3561 §10, in seconds.

export const ACTIVE_ROUTE_TIMEOUT = 3;
export const MY_ROUTE_TIMEOUT = 2 * ACTIVE_ROUTE_TIMEOUT;
export const DELETE_PERIOD = 5 * ACTIVE_ROUTE_TIMEOUT;
export const NODE_TRAVERSAL_TIME = 0.04;
export const NET_DIAMETER = 35;
export const NET_TRAVERSAL_TIME = 2 * NODE_TRAVERSAL_TIME * NET_DIAMETER;
export const RREQ_RETRIES = 2;
export const TTL_START = 1;
export const TTL_INCREMENT = 2;
export const TTL_THRESHOLD = 7;
const TIMEOUT_BUFFER = 2;

export const ringTraversalTime = (ttl: number): number =>
  2 * NODE_TRAVERSAL_TIME * (ttl + TIMEOUT_BUFFER);

/** Packets held for one destination. The RFC leaves this open; ns-2 and ns-3 hold as many. */
export const MOST_HELD = 64;

/** A request waits up to this long before it is passed on, as it does in ns-2 and ns-3. */
export const MAX_JITTER = 0.01;
