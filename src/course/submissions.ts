// Whose file is this?
import { resolve, sep } from "node:path";
import { canvasOwner } from "./canvas-owner.js";
import { withoutCopyMark } from "./file-names.js";
import {
  type Complain,
  filesIn,
  type HandIn,
  holdsFiles,
  isNotebook,
  isZip,
  onDisk,
} from "./hand-ins.js";
import { type Clues, Layout, type Located, type Parts, startsWith } from "./layout.js";
import { moodleIdentity } from "./lms-names.js";
import { type Identity, keyOf, keysOf } from "./students.js";

export interface OwnedFile extends HandIn {
  /** As its path names them, whatever a roster says. */
  readonly owner: Identity;
}

/** The work of a student or a team, which is graded and marked once. */
export interface Submission extends Identity {
  /** The sheet of marks gets the first. A row with any of them is this submission's. */
  readonly keys: readonly string[];
  readonly files: readonly OwnedFile[];
  /** Of a team. */
  readonly members?: readonly Identity[];
}

export interface Gathering extends Omit<Clues, "teachers"> {
  readonly source: string;
  /** The teacher's other files and folders. */
  readonly own: readonly string[];
  /** Whose a file was at an earlier grading. */
  recall(path: string): Identity | undefined;
  readonly complain: Complain;
}

type File = HandIn & Located;

/** A student, and the file or folder that names them. */
interface Claim {
  readonly owner: Identity;
  readonly home: Parts;
  readonly isPlain: boolean;
}

const partsOf = (path: string): Parts => resolve(path).normalize().split(sep);

function claimOf(file: File, layout: Layout, complain: Complain): Claim {
  const { depth, name, isDoubtful } = layout.namingOf(file);
  const home = file.parts.slice(0, depth + 1);
  const moodle = moodleIdentity(file.parts);
  const named = moodle ?? canvasOwner(file, layout);
  if (named === undefined && isDoubtful)
    complain(
      `The notebooks in ${home.at(-2)} are taken for different students'. If they are one student's, grade the folder ${home.at(-3)} as a whole, into a new --out.`,
    );
  return { owner: named ?? { name }, home, isPlain: named === undefined };
}

/** Files that are given one by one, such as a/ann.ipynb and b/ann.ipynb, are not taken for one student's. */
function toldApart({ owner, home }: Claim, all: readonly Claim[]): Identity {
  const folderOf = (parts: Parts): string => parts.slice(0, -1).join("/");
  const namesakes = all.filter(
    (other) => other.owner.name === owner.name && folderOf(other.home) !== folderOf(home),
  );
  if (namesakes.length === 0) return owner;
  const isOwn = (part: string): boolean => namesakes.some((other) => !other.home.includes(part));
  const isEveryones = all.every((other) => other.owner.name === owner.name);
  const parts = [...home.slice(0, -1).filter(isOwn), ...(isEveryones ? [] : [owner.name])];
  return { name: parts.join("-").replace(":", "") || owner.name };
}

/** A file that is no notebook has an owner only where it stands in a notebook's place. */
function ownerOfOther(file: File, claims: readonly Claim[], layout: Layout): Identity | undefined {
  const { parts, container = [] } = file;
  const named = moodleIdentity(parts) ?? canvasOwner(file, layout);
  if (named) return named;
  const around = claims.find(({ home }) => startsWith(parts, home));
  if (around) return around.owner;
  const beside = claims.find(
    ({ home }) => home.length > container.length && startsWith(parts, home.slice(0, -1)),
  );
  const depth = beside ? beside.home.length - 1 : container.length;
  const isWork = depth < parts.length - 1 || isZip(file.path);
  return isWork ? { name: withoutCopyMark(parts[depth]) } : undefined;
}

function ownedFiles(files: readonly File[], options: Gathering): OwnedFile[] {
  const { source, own, recall, complain } = options;
  // A teacher may grade the source along with the class.
  const isSource = ({ path }: File): boolean => resolve(path) === resolve(source);
  const notebooks = files.filter(
    (file) => !isSource(file) && (isNotebook(file) || !file.container),
  );
  const layout = new Layout(notebooks, { ...options, teachers: [source, ...own].map(partsOf) });
  const claims = new Map(
    notebooks.map((file) => [file, claimOf(file, layout, recall(file.path) ? () => {} : complain)]),
  );
  const single = [...claims].flatMap(([file, one]) => (one.isPlain && !file.container ? one : []));

  function ownerOf(file: File): Identity | undefined {
    if (isSource(file)) return { name: "source" };
    const claim = claims.get(file);
    if (claim === undefined) return ownerOfOther(file, [...claims.values()], layout);
    return single.includes(claim) ? toldApart(claim, single) : claim.owner;
  }
  return files.flatMap((file) => {
    const owner = recall(file.path) ?? ownerOf(file);
    if (owner === undefined) complain(`${file.path} is no notebook, and is left out.`);
    return owner ? { path: file.path, modified: file.modified, read: file.read, owner } : [];
  });
}

/** Of ann/ps1 and bob/ps1, as nbgrader lays them out, the folders above tell whose they are. */
function containerOf(given: Parts, all: readonly Parts[]): Parts {
  const hasTwin = all.some((other) => other.at(-1) === given.at(-1) && !startsWith(other, given));
  return hasTwin ? given.slice(0, -1) : given;
}

export function gatherSubmissions(paths: readonly string[], options: Gathering): Submission[] {
  const { source, own, complain } = options;
  const containers = paths.filter(holdsFiles).map(partsOf);
  const found = paths.flatMap((path): File[] => {
    const container = holdsFiles(path) ? containerOf(partsOf(path), containers) : undefined;
    const files = container ? filesIn(path, [source, ...own], complain) : [onDisk(path)];
    return files.map((file) => ({ ...file, parts: partsOf(file.path), container }));
  });
  const distinct = new Map(found.map((file) => [resolve(file.path), file]));
  const byKey = new Map<string, OwnedFile[]>();
  for (const file of ownedFiles([...distinct.values()], options))
    byKey.set(keyOf(file.owner), [...(byKey.get(keyOf(file.owner)) ?? []), file]);

  return Array.from(byKey.values(), (all) => {
    const files = all.some(isNotebook) ? all.filter(isNotebook) : all;
    for (const { path } of all.filter((file) => !files.includes(file)))
      complain(`${path} is no notebook, and is left out.`);
    const keys = new Set(all.flatMap(({ owner }) => keysOf(owner)));
    return { ...files[0].owner, keys: [...keys], files };
  });
}
