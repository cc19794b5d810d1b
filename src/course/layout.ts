// Which part of a path names the student: "ann" in in/ann/hw.ipynb, and in in/ann.ipynb.
import { namesAClass, namesNobody, stemOf, withoutCopyMark } from "./file-names.js";
import { lettersOf } from "./students.js";

/** A whole path, from the root. */
export type Parts = readonly string[];

export interface Located {
  readonly parts: Parts;
  /** The folder or zip that was given, if the file was found in one. */
  readonly container?: Parts;
}

export interface Naming {
  /** The place in the path of the file or folder that names the student. */
  readonly depth: number;
  readonly name: string;
  /** The file may also be one of several from a student whom its folder names. */
  readonly isDoubtful?: boolean;
}

export interface Clues {
  /** The source, and then any other path whose folders are no student's. */
  readonly teachers: readonly Parts[];
  /** The students' names at earlier gradings. */
  readonly known: ReadonlySet<string>;
  /** The names and logins on the roster, as `lettersOf` gives them. */
  readonly enrolled: ReadonlySet<string>;
}

/** Every file asks the same of the folder that holds the class. */
function perFolder<T>(compute: (folder: Parts) => T): (folder: Parts) => T {
  const results = new Map<string, T>();
  return (folder) => {
    const path = folder.join("/");
    if (!results.has(path)) results.set(path, compute(folder));
    return results.get(path) as T;
  };
}

const MOST_OWN_NOTEBOOKS = 4;

export const startsWith = (parts: Parts, start: Parts): boolean =>
  start.every((part, at) => parts[at] === part);

export class Layout {
  /** By folder, the names in it that are notebooks or lead to some. */
  private readonly entries = new Map<string, Set<string>>();

  constructor(
    notebooks: readonly Located[],
    private readonly clues: Clues,
  ) {
    for (const { parts } of notebooks) {
      for (const [depth, part] of parts.entries()) {
        const folder = parts.slice(0, depth).join("/");
        this.entries.set(folder, (this.entries.get(folder) ?? new Set()).add(part));
      }
    }
  }

  entriesOf(folder: Parts): string[] {
    return [...(this.entries.get(folder.join("/")) ?? [])];
  }

  /** The folders beside this one that could be other students', if this one could be a student's. */
  peersOf(folder: Parts): Parts[] {
    const parent = folder.slice(0, -1);
    return (this.isForAll(folder) ? [] : this.entriesOf(parent))
      .filter((name) => name !== folder.at(-1))
      .map((name) => [...parent, name])
      .filter((other) => this.entriesOf(other).length > 0 && !this.isForAll(other));
  }

  namingOf(file: Located): Naming {
    const { parts } = file;
    const { depth, isDoubtful } = this.fromAbove(file) ?? this.fromBelow(file);
    const part = parts[depth];
    // Two downloads of "ann" are Ann's, but two of "hw" may be anybody's.
    const name = this.isCommon(part) ? stemOf(part) : withoutCopyMark(part);
    return { depth, name: isDoubtful ? `${parts[depth - 1]}-${name}` : name, isDoubtful };
  }

  private isCommon(name: string): boolean {
    return namesNobody(name, this.clues.teachers[0].at(-1) as string);
  }

  /** Whether the names in a folder differ as people's do, and not as the versions of one notebook. */
  private readonly holdsSeveral = perFolder((folder): boolean => {
    const own = lettersOf(stemOf(folder.at(-1) ?? ""));
    const names = this.entriesOf(folder);
    const personal = names
      .filter((name) => !this.isCommon(name))
      .map((name) => lettersOf(withoutCopyMark(name)))
      .filter((name) => own.length < 3 || !name.includes(own));
    const numbers = names
      .filter((name) => this.isCommon(name))
      .flatMap((name) => /(?<![v\d])\d+$/i.exec(withoutCopyMark(name))?.[0] ?? []);
    return new Set(personal).size > 1 || new Set(numbers).size > 1;
  });

  /** A known student's folder, or a small one where the notebooks have names such as "hw". */
  private standsAmongStudents(folder: Parts): boolean {
    const peers = this.peersOf(folder);
    if (peers.length === 0) return false;
    if (this.clues.known.has(withoutCopyMark(folder.at(-1) as string))) return true;
    const hasCommon = (one: Parts): boolean =>
      this.entriesOf(one).some((name) => /\.ipynb$/i.test(name) && this.isCommon(name));
    const isInClass = namesAClass(folder.at(-2) as string);
    return (
      this.entriesOf(folder).length <= MOST_OWN_NOTEBOOKS &&
      (hasCommon(folder) || (isInClass && peers.some(hasCommon)))
    );
  }

  private readonly isForAll = perFolder((folder): boolean => {
    const isEnrolled = (name: string): boolean =>
      this.clues.enrolled.has(lettersOf(withoutCopyMark(name)));
    const name = folder.at(-1) as string;
    return (
      folder.length < 2 ||
      namesAClass(name) ||
      this.clues.teachers.some((path) => startsWith(path, folder)) ||
      // A section, such as "monday".
      (!isEnrolled(name) &&
        new Set(this.entriesOf(folder).filter(isEnrolled).map(withoutCopyMark)).size > 1)
    );
  });

  private mayBeAStudents(folder: Parts): boolean {
    return (
      !this.isForAll(folder) && (!this.holdsSeveral(folder) || this.standsAmongStudents(folder))
    );
  }

  /** In a folder or zip of the whole class, the first name that is not everyone's is the student's. */
  private fromAbove({ parts, container }: Located): Omit<Naming, "name"> | undefined {
    if (container === undefined) return undefined;
    let depth = container.length;
    while (depth < parts.length - 1 && this.entriesOf(parts.slice(0, depth)).length === 1) depth++;
    const folder = parts.slice(0, depth);
    if (this.holdsSeveral(folder) && !this.standsAmongStudents(folder))
      return this.isForAll(parts.slice(0, depth + 1)) ? undefined : { depth };
    // Each student's own folder may have been given.
    const isOneOfMany = this.peersOf(container).some((peer) => this.mayBeAStudents(peer));
    return isOneOfMany && !this.isCommon(parts[container.length - 1])
      ? { depth: container.length - 1 }
      : undefined;
  }

  /** The file's own name, or else the nearest folder that names somebody. */
  private fromBelow({ parts, container }: Located): Omit<Naming, "name"> {
    let depth = parts.length - 1;
    const folder = parts.slice(0, depth);
    const peers = this.peersOf(folder);
    if (!this.mayBeAStudents(folder)) return { depth, isDoubtful: peers.length > 0 && !container };
    const isInClass = namesAClass(parts[depth - 2]) || depth > (container?.length ?? depth);
    const isOneOfMany = peers.some((peer) => this.mayBeAStudents(peer));
    if (isOneOfMany || (isInClass && !this.isCommon(parts[depth - 1]))) depth--;
    while (this.isCommon(parts[depth]) && this.mayBeAStudents(parts.slice(0, depth))) depth--;
    return { depth };
  }
}
