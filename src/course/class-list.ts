// What a grading remembers for the next one: whose each file was, and which file the teacher chose.
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { InputError, isRecord, quote } from "../base/errors.js";
import { readSheet } from "../files/sheet.js";
import { writeAtomically } from "../files/write.js";
import { withoutCopyMark } from "./file-names.js";
import { GRADEBOOK } from "./gradebook.js";
import { type HandIn, isZip } from "./hand-ins.js";
import { canvasIdentity, moodleIdentity } from "./lms-names.js";
import { type Identity, keysOf } from "./students.js";
import type { Submission } from "./submissions.js";

const FILE = ".coopcache-class.json";
const VERSION = 1;

interface Listed {
  readonly label: string;
  readonly keys: readonly string[];
  /** Of its files at the last grading. There are none once it has left the gradebook. */
  readonly places: readonly string[];
  readonly chosen?: string;
}

interface Stored {
  /** By each file's place. */
  readonly owners: Record<string, Identity>;
  readonly submissions: readonly Listed[];
}

const overlap = (some: readonly string[], others: readonly string[]): boolean =>
  some.some((one) => others.includes(one));

const isListed = (one: unknown): boolean =>
  isRecord(one) && Array.isArray(one.keys) && Array.isArray(one.places);

function parsed(path: string): Stored {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, "utf8"));
  } catch {
    // It is refused below.
  }
  const { version, owners, submissions } = isRecord(content)
    ? content
    : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > VERSION)
    throw new InputError(
      `${path} is from a later release of coopcache. Upgrade, to grade into this folder.`,
    );
  if (isRecord(owners) && Array.isArray(submissions) && submissions.every(isListed))
    return content as Stored;
  throw new InputError(`${path} is damaged. Delete it, and grade again: your marks are not in it.`);
}

export class ClassList {
  private readonly stored: Stored;

  constructor(private readonly out: string) {
    const path = join(out, FILE);
    this.stored = existsSync(path) ? parsed(path) : { owners: {}, submissions: [] };
  }

  /** So no file that comes later can change whose a file is. */
  ownerOf(path: string): Identity | undefined {
    const place = this.placeOf(path);
    return Object.hasOwn(this.stored.owners, place) ? this.stored.owners[place] : undefined;
  }

  /** Adds the keys that a submission had before, such as under another name that the roster ties to it. */
  withEarlierKeys(all: readonly Submission[]): Submission[] {
    const taken = new Set(all.flatMap(({ keys }) => keys));
    return all.map((one) => {
      const earlier = this.earlierOf(one).flatMap(({ keys }) => keys);
      return {
        ...one,
        keys: [...new Set([...one.keys, ...earlier.filter((key) => !taken.has(key))])],
      };
    });
  }

  names(): Set<string> {
    return new Set(Object.values(this.stored.owners).map(({ name }) => name));
  }

  /** As the sheet last had it, even for a student who has left. */
  labelOf(key: string): string | undefined {
    return this.stored.submissions.find(({ keys }) => keys.includes(key))?.label;
  }

  chosenOf(one: Submission): HandIn | undefined {
    const chosen = this.earlierOf(one).map((listed) => listed.chosen);
    return one.files.find(({ path }) => chosen.includes(this.placeOf(path)));
  }

  /** Refuses a grading that would drop a student from the gradebook. */
  requireEveryone(all: readonly Submission[]): void {
    const keys = all.flatMap((one) => one.keys);
    const places = all.flatMap(({ files }) => files.map(({ path }) => this.placeOf(path)));
    const { submissions } = this.stored;
    const lost = (submissions.length > 0 ? submissions : this.inGradebook()).find(
      (listed) =>
        listed.places.length > 0 &&
        !overlap(listed.keys, keys) &&
        !overlap(listed.places, places) &&
        !all.some(({ name, files }) => name === listed.label && files.length === 0),
    );
    if (lost && existsSync(join(this.out, GRADEBOOK)))
      throw new InputError(
        `The gradebook in ${this.out} also has ${quote(lost.label)}, whose marks would be lost. Grade the whole class, choose another --out, or use --force.`,
      );
  }

  save(
    all: readonly Submission[],
    labels: readonly string[],
    chosen: readonly (HandIn | undefined)[],
  ): void {
    const owners = all.flatMap(({ files }) =>
      files.map(({ path, owner }) => [this.placeOf(path), owner]),
    );
    const present = all.map(({ keys, files }, at) => ({
      label: labels[at],
      keys,
      places: files.map(({ path }) => this.placeOf(path)),
      chosen: chosen[at] && this.placeOf(chosen[at].path),
    }));
    const gone = this.stored.submissions
      .filter((listed) => !all.some(({ keys }) => overlap(keys, listed.keys)))
      .map((listed) => ({ ...listed, places: [] }));
    const content = {
      version: VERSION,
      owners: { ...this.stored.owners, ...Object.fromEntries(owners) },
      submissions: [...present, ...gone],
    };
    writeAtomically(join(this.out, FILE), `${JSON.stringify(content, null, 1)}\n`);
  }

  private earlierOf({ keys }: Submission): Listed[] {
    return this.stored.submissions.filter((listed) => overlap(listed.keys, keys));
  }

  /** The same from any working folder, and for a second download of a zip. */
  private placeOf(path: string): string {
    return relative(this.out, path)
      .normalize()
      .split(sep)
      .map((part) => (isZip(part) ? `${withoutCopyMark(part)}.zip` : part))
      .join("/");
  }

  /** Earlier releases left only the gradebook. */
  private inGradebook(): Listed[] {
    const path = join(this.out, GRADEBOOK);
    if (!existsSync(path)) return [];
    const { header, rows } = readSheet(
      path,
      (names) => names[0] === "student" && names[1] === "notebook",
    );
    return (header.length > 0 ? rows : []).flatMap(({ fields: [label, notebook] }) => {
      if (!notebook) return [];
      const parts = notebook.split(/[/\\]/);
      const named = moodleIdentity(parts) ?? parts.map(canvasIdentity).find(Boolean);
      return { label, keys: keysOf(named ?? { name: label }), places: [this.placeOf(notebook)] };
    });
  }
}
