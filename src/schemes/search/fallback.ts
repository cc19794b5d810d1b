import type { Node, Query } from "../node.js";

/**
 * Once a query is in other nodes' hands, the requester waits for them to find a copy and for that
 * copy to arrive. Then it asks the server.
 */
export function fallBackToServer(node: Node, query: Query): void {
  // A relay that searches for another node never learns how that ended.
  if (!node.isSearching(query)) return;
  const patience = node.settings.lookupTimeout + node.settings.itemAirtime;
  node.after(patience, () => node.askServer(query, { direct: true }));
}
