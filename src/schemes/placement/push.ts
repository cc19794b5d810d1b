import type { Copy } from "../../cache/entry.js";
import { dataMessage, type MessageKind } from "../message.js";

/** A copy handed to a neighbour to keep. */
export const PUSH: MessageKind<Copy> = dataMessage("PUSH", (copy) => copy.size);
