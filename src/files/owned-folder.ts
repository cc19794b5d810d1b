import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, isRecord } from "../base/errors.js";
import { hasChecksum, sha256 } from "./checksum.js";
import { requireWritable, writeAtomically } from "./write.js";

const LEDGER = ".coopcache-files.json";

/**
 * A folder of files that we write and a user may edit, such as a gradebook. A ledger of checksums
 * tells our own earlier output, which may be replaced, from anything else, which may not.
 */
export class OwnedFolder {
  private readonly ledger = new Map<string, string[]>();

  constructor(
    readonly path: string,
    private readonly force = false,
  ) {
    requireWritable(join(path, LEDGER));
    try {
      const { files } = JSON.parse(readFileSync(join(path, LEDGER), "utf8"));
      if (isRecord(files))
        for (const [name, sums] of Object.entries(files))
          this.ledger.set(name, [sums].flat().map(String));
    } catch {
      // With no ledger that we can read, nothing in the folder is known to be ours.
    }
  }

  requireReplaceable(names: Iterable<string>): void {
    if (this.force) return;
    for (const name of names) {
      if (!existsSync(join(this.path, name)) || this.isOurs(name)) continue;
      throw new InputError(
        `${join(this.path, name)} has been edited, or is not ours. Move it, or choose another folder.`,
      );
    }
  }

  /** With `dropOthers`, also removes our unedited files of earlier times that are not among these: all, or those that it picks. */
  write(
    files: ReadonlyMap<string, string | Uint8Array>,
    { dropOthers = false }: { dropOthers?: boolean | ((name: string) => boolean) } = {},
  ): void {
    const isDropped = typeof dropOthers === "function" ? dropOthers : () => dropOthers;
    this.requireReplaceable(files.keys());
    const sums = new Map([...files].map(([name, content]) => [name, sha256(content)]));
    // Both checksums are entered first, so that a stop halfway disowns no file.
    for (const [name, sum] of sums) this.ledger.set(name, [...(this.ledger.get(name) ?? []), sum]);
    this.saveLedger();
    for (const [name, content] of files) writeAtomically(join(this.path, name), content);
    for (const name of this.ledger.keys()) {
      if (sums.has(name)) this.ledger.set(name, [sums.get(name) as string]);
      else if (isDropped(name) && !name.includes("..") && this.isOurs(name)) {
        rmSync(join(this.path, name));
        this.ledger.delete(name);
      }
    }
    this.saveLedger();
  }

  private isOurs(name: string): boolean {
    const path = join(this.path, name);
    return existsSync(path) && (this.ledger.get(name) ?? []).some((sum) => hasChecksum(path, sum));
  }

  private saveLedger(): void {
    writeAtomically(
      join(this.path, LEDGER),
      `${JSON.stringify({ version: 1, files: Object.fromEntries(this.ledger) }, null, 1)}\n`,
    );
  }
}
