// What a grading remembers for the next one: whose each file was, and which file the teacher chose.
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { InputError, isRecord } from "../base/errors.js";
import { readSheet } from "../files/sheet.js";
import { writeAtomically } from "../files/write.js";
import { namesIn, withoutCopyMark } from "./file-names.js";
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
  readonly isTeam?: boolean;
}

interface Stored {
  /** By each file's place. */
  readonly owners: Record<string, Identity>;
  readonly submissions: readonly Listed[];
}

const overlap = (some: readonly string[], others: readonly string[]): boolean =>
  some.some((one) => others.includes(one));

/** The same for a second download of a zip. */
const inAnyDownload = (place: string): string =>
  place
    .split("/")
    .map((part) => (isZip(part) ? `${withoutCopyMark(part)}.zip` : part))
    .join("/");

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
  private readonly inDownloads: ReadonlyMap<string, Identity>;

  constructor(private readonly out: string) {
    const path = join(out, FILE);
    this.stored = existsSync(path) ? parsed(path) : { owners: {}, submissions: [] };
    const owners = Object.entries(this.stored.owners);
    // Zips such as "hw" and "hw (1)" that stand for students are not two downloads of one.
    const inside = owners.filter(([place, { name }]) => !place.includes(`${name}.zip/`));
    this.inDownloads = new Map(inside.map(([place, owner]) => [inAnyDownload(place), owner]));
  }

  /** So no file that comes later can change whose a file is. */
  ownerOf(path: string): Identity | undefined {
    const place = this.placeOf(path);
    return Object.hasOwn(this.stored.owners, place)
      ? this.stored.owners[place]
      : this.inDownloads.get(inAnyDownload(place));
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
    const chosen = this.earlierOf(one).flatMap((listed) => listed.chosen ?? []);
    const found = (form: (place: string) => string): HandIn | undefined =>
      one.files.find(({ path }) => chosen.map(form).includes(form(this.placeOf(path))));
    return found((place) => place) ?? found(inAnyDownload);
  }

  hasTeams(): boolean {
    return this.stored.submissions.some(({ isTeam, places }) => isTeam && places.length > 0);
  }

  /** The labels of those whose work was graded last time, and is not among these. */
  leftOutOf(all: readonly Submission[]): string[] {
    const keys = all.flatMap((one) => (one.files.length > 0 ? one.keys : []));
    const places = all.flatMap(({ files }) =>
      files.map(({ path }) => inAnyDownload(this.placeOf(path))),
    );
    const { submissions } = this.stored;
    if (!existsSync(join(this.out, GRADEBOOK))) return [];
    return (submissions.length > 0 ? submissions : this.inGradebook())
      .filter((listed) => listed.places.length > 0 && !overlap(listed.keys, keys))
      .filter((listed) => !overlap(listed.places.map(inAnyDownload), places))
      .map(({ label }) => label);
  }

  save(
    all: readonly Submission[],
    labels: readonly string[],
    chosen: readonly (HandIn | undefined)[],
  ): void {
    const owners = all.flatMap(({ files }) =>
      files.map(({ path, owner }) => [this.placeOf(path), owner]),
    );
    const present = all.map(({ keys, files, members }, at) => ({
      label: labels[at],
      keys,
      places: files.map(({ path }) => this.placeOf(path)),
      isTeam: members && true,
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

  /** The same from any working folder. */
  private placeOf(path: string): string {
    return relative(this.out, path).normalize().replaceAll(sep, "/");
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
      const parts = namesIn(notebook);
      const named = moodleIdentity(parts) ?? parts.map(canvasIdentity).find(Boolean);
      return { label, keys: keysOf(named ?? { name: label }), places: [this.placeOf(notebook)] };
    });
  }
}
