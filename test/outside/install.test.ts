// Runs where INSTALL_TESTS is set. Each case installs every dependency, which takes a minute or two.
// @module-tag slow
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { root, scratch } from "../support/command.js";

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd })).stdout;

async function tarball() {
  const folder = scratch();
  const [{ filename }] = JSON.parse(
    await run(root, "npm", "pack", "--json", "--pack-destination", folder),
  );
  return join(folder, filename);
}

test.runIf(process.env.INSTALL_TESTS).each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(root)}`],
])(
  "installed from %s, it starts a project that runs to its figures",
  async (_, source) => {
    const home = scratch();
    await run(home, "npm", "init", "-y");
    await run(home, "npm", "install", "--prefer-offline", await source());
    const [megabytes] = (await run(home, "du", "-sm", "node_modules")).split("\t");
    expect(Number(megabytes)).toBeLessThan(560);

    const [, name, snippet] = /`node (\S+)`[^`]*```js\n(.*?)```/s.exec(
      readFileSync(join(root, "README.md"), "utf8"),
    );
    writeFileSync(join(home, name), snippet);
    await run(home, "node", name);
    expect(existsSync(join(home, "figures", "hits.pdf"))).toBe(true);

    await run(home, "npx", "--no", "coopcache", "init", "paper");
    const paper = join(home, "paper");
    await run(paper, "npx", "--no", "coopcache", "reproduce", "starter", "04-", "--seeds", "2");
    for (const name of ["my-delay.pdf", "thesis-4.1.png"])
      expect(existsSync(join(paper, "figures", name))).toBe(true);

    const examples = join(home, "node_modules", "coopcache", "examples");
    const studies = readdirSync(examples).filter((file) => file.endsWith(".yaml"));
    expect(studies).toHaveLength(5);
    const command = (...args) => run(home, "npx", "--no", "coopcache", ...args);
    for (const study of studies)
      await command("sweep", join(examples, study), "--seeds", "1", "--out", `${study}.csv`);
    await command("eject", "vc", "--as", "my-vc", "--out", ".");
    await command(
      "simulate",
      "--plugin",
      "my-vc.ts",
      "--set",
      "scheme=my-vc",
      "--set",
      "duration=100",
    );
  },
  1_200_000,
);

test.runIf(process.env.INSTALL_TESTS)(
  "in a fresh clone, the command installs what it needs",
  async () => {
    const clone = join(scratch(), "clone");
    await run(root, "git", "clone", "--quiet", root, clone);
    const source = "notebooks/assignments/1-replacement.ipynb";
    await run(clone, "npx", "coopcache", "release", source, "--out", "handouts");
    expect(existsSync(join(clone, "handouts", "1-replacement.ipynb"))).toBe(true);
  },
  1_200_000,
);
