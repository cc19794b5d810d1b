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

const MOST_OWN_NOTEBOOKS = 4;

export const startsWith = (parts: Parts, start: Parts): boolean =>
  start.every((part, at) => parts[at] === part);

export class Layout {
  /** By folder, the names in it that are notebooks or lead to some. */
  private readonly entries = new Map<string, Set<string>>();

  /**
   * `teachers` are the source, and then any other path whose folders are no student's.
   * `known` are the students' names at earlier gradings.
   */
  constructor(
    notebooks: readonly Located[],
    private readonly teachers: readonly Parts[],
    private readonly known: ReadonlySet<string>,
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
    return namesNobody(name, this.teachers[0].at(-1) as string);
  }

  /** Whether the names in a folder differ as people's do, and not as the versions of one notebook. */
  private holdsSeveral(folder: Parts): boolean {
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
  }

  /** A known student's folder, or a small one where the notebooks have names such as "hw". */
  private standsAmongStudents(folder: Parts): boolean {
    const peers = this.peersOf(folder);
    if (peers.length === 0) return false;
    if (this.known.has(withoutCopyMark(folder.at(-1) as string))) return true;
    const hasCommon = (one: Parts): boolean =>
      this.entriesOf(one).some((name) => /\.ipynb$/i.test(name) && this.isCommon(name));
    const isInClass = namesAClass(folder.at(-2) as string);
    return (
      this.entriesOf(folder).length <= MOST_OWN_NOTEBOOKS &&
      (hasCommon(folder) || (isInClass && peers.some(hasCommon)))
    );
  }

  private isForAll(folder: Parts): boolean {
    return (
      folder.length < 2 ||
      namesAClass(folder.at(-1) as string) ||
      this.teachers.some((path) => startsWith(path, folder))
    );
  }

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
      return namesAClass(parts[depth]) ? undefined : { depth };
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
