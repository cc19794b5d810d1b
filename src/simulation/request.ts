import type { Query } from "../schemes/node.js";

export type Outcome = "local" | "remote" | "server" | "failed";

/** A query with the workload's own record of it, which schemes do not see. */
export class Request implements Query {
  note = 0;
  open = true;
  /** Whether a cache answered it with a copy that the source had since changed. */
  stale = false;
  requesterAskedServer = false;
  /** When any node first sent it towards the source; −1 if none has. */
  leftForServerAt = -1;

  constructor(
    readonly item: number,
    readonly requester: number,
    readonly issuedAt: number,
  ) {}
}

/** A query is known by its identity, so a copy of one could be answered or failed a second time. */
export function asRequest(query: Query): Request {
  if (query instanceof Request) return query;
  throw new TypeError("A query must be passed on as it was given, not copied or rebuilt.");
}
