import { key, MAX_NODES, period, seconds } from "./key.js";
import { between, flag, oneOf, orNull, whole } from "./rules.js";

/** The keys that set the schemes' timers and thresholds. */
export const schemeKeys = {
  searchTimeout: key(
    null,
    orNull(seconds),
    "Search timeout (s)",
    "The wait for a REPLY once a search is sent. With null, the largest item's airtime plus 5 ms. Under `radio: graph`, `hopDelay` stands for that airtime.",
  ),
  lookupTimeout: key(
    1,
    seconds,
    "Lookup timeout (s)",
    "How long a holder, a cell head or the backbone may take to find a copy. One item's airtime later, the requester asks the server.",
  ),
  requestTimeout: key(
    5,
    period,
    "Request timeout (s)",
    "A request fails after this long, plus `serverLatency`.",
  ),
  missReplies: key(false, flag, "Miss replies", "A searched neighbour without the item says so."),
  helloInterval: key(
    60,
    period,
    "Hello interval (s)",
    "The period of the neighbour exchange in `copn`, `ccn`, `gcc` and `vc`.",
  ),
  cepRule: key(
    "at-least",
    oneOf("at-least", "greater", "inverse"),
    "CEP rule",
    "How the requester's eviction period must compare with the holder's for it to keep a copy.",
  ),
  cepWindow: key(
    600,
    period,
    "CEP window (s)",
    "The eviction period is a mean over this much of the past.",
  ),
  gossipInterval: key(
    5,
    period,
    "Gossip interval (s)",
    "How often `gcc` nodes check their cell and heads pass changes on.",
  ),
  statusInterval: key(
    1,
    period,
    "Status interval (s)",
    "How often `gc` nodes broadcast their caching status.",
  ),
  rebuildInterval: key(
    250,
    period,
    "Rebuild interval (s)",
    "How often `vc` builds its backbone and indexes anew.",
  ),
  walkLimit: key(
    null,
    orNull(whole(1, MAX_NODES)),
    "Walk limit",
    "The most dominant nodes that a `vc` request asks before the server. With null it may ask them all.",
  ),
  hopLimit: key(
    9,
    orNull(whole(1, MAX_NODES)),
    "Hop limit",
    "How far an `aggregate` flood travels. With null there is no limit.",
  ),
  minHops: key(
    2,
    whole(1, MAX_NODES),
    "Least hops between copies, Γ",
    "`min-hops` keeps an answer that came at least this far.",
  ),
  hybridSize: key(
    8000,
    between(0, 1e9),
    "Small-item threshold (B)",
    "`hybrid-cache` relays keep the data of smaller items, not the path.",
  ),
  hybridTtl: key(
    500,
    seconds,
    "Short-life threshold (s)",
    "They also keep the data of copies with less time left than this.",
  ),
};
