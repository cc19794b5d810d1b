// Whether a name in Canvas's form is Canvas's. A student may have chosen "cache_100_200_run".
import { isZip } from "./hand-ins.js";
import type { Layout, Located, Parts } from "./layout.js";
import { canvasIdentity } from "./lms-names.js";
import type { Identity } from "./students.js";

const usersIn = (folder: Parts, layout: Layout): Identity[] =>
  layout.entriesOf(folder).flatMap((name) => canvasIdentity(name) ?? []);

/** It is not, if it is one student's folder among many. */
function isDownload(folder: Parts, layout: Layout): boolean {
  const holdsMany = (one: Parts): boolean =>
    new Set(usersIn(one, layout).map(({ name }) => name)).size > 1;
  if (holdsMany(folder) || isZip(folder.at(-1) ?? "")) return true;
  const peers = layout.peersOf(folder);
  return peers.length === 0 || peers.some(holdsMany);
}

export function canvasOwner(
  { parts, container = parts }: Located,
  layout: Layout,
): Identity | undefined {
  const depth = parts.findIndex((part, at) => at >= container.length - 1 && canvasIdentity(part));
  const folder = parts.slice(0, depth);
  if (depth < 0 || !isDownload(folder, layout)) return undefined;
  const owner = canvasIdentity(parts[depth]) as Identity;
  // A download has one name for a user, so this number is something else, such as the course's.
  const isShared = usersIn(folder, layout).some(
    ({ name, canvasId }) => canvasId && canvasId === owner.canvasId && name !== owner.name,
  );
  return isShared ? { name: owner.name, readings: [owner] } : owner;
}
