import { createHmac, randomUUID } from "node:crypto";

/** A message of the Jupyter protocol, version 5.3. */
export interface WireMessage {
  readonly type: string;
  readonly header: Record<string, unknown>;
  /** The id of the request that it answers. */
  readonly parentId: string | undefined;
  readonly content: Record<string, unknown>;
}

export const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;
export type Channel = (typeof CHANNELS)[number];

/** What a connection file holds. */
export type Connection = Record<"transport" | "ip" | "key", string> &
  Record<`${Channel}_port`, number>;

/** A message on its way between the kernel and the thread of its sockets. */
export interface Parcel {
  readonly channel: Channel;
  readonly frames: readonly (string | Uint8Array)[];
}

export const DELIMITER = "<IDS|MSG>";

function sign(key: string, parts: readonly string[]): string {
  const hmac = createHmac("sha256", key);
  for (const part of parts) hmac.update(part);
  return hmac.digest("hex");
}

export function encode(
  key: string,
  session: string,
  type: string,
  content: object,
  parent: object = {},
): { id: string; frames: string[] } {
  const id = randomUUID();
  const date = new Date().toISOString();
  const header = {
    msg_id: id,
    msg_type: type,
    session,
    username: "coopcache",
    version: "5.3",
    date,
  };
  const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** Undefined for anything that was not signed with the key. */
export function decode(key: string, frames: readonly Buffer[]): WireMessage | undefined {
  const texts = frames.map(String);
  const [signature, ...parts] = texts.slice(texts.indexOf(DELIMITER) + 1);
  if (signature !== sign(key, parts.slice(0, 4))) return undefined;
  const [header, parent, , content] = parts.slice(0, 4).map((part) => JSON.parse(part));
  return { type: header.msg_type, header, parentId: parent.msg_id, content };
}
