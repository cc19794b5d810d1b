import type { Search } from "../scheme.js";

/** No cooperation: every miss goes to the server. */
export const serverOnly: Search = { start: (node) => (query) => node.askServer(query) };
