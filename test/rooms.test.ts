import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import * as api from "../src/plugins/api.js";
import { root, SLOW, scratch } from "./support/command.js";
import { placements, replacements, schemes } from "./support/parts.js";

const read = (...path) => readFileSync(join(root, ...path), "utf8");
const importing = (from) => `import { a } from "${from}";\n\nexport const b = a;\n`;

test(
  "the linter refuses an import from a later room, a private one in the catalogue, and a circle",
  SLOW,
  () => {
    const { vcs: _, ...config } = JSON.parse(read("biome.json"));
    const refused = {
      "src/cache/up.ts": importing("../network/radio.js"),
      "src/simulation/named.ts": importing("../catalogue/schemes/hb.js"),
      "src/catalogue/schemes/private.ts": importing("../../plugins/register.js"),
      "src/catalogue/schemes/engine.ts": importing("../../simulation/world.js"),
      "src/catalogue/schemes/package.ts": importing("seedrandom"),
      "src/plot/hen.ts": importing("./egg.js"),
      "src/plot/egg.ts": importing("./hen.js"),
    };
    const cwd = scratch({
      ...refused,
      "src/network/down.ts": importing("../cache/cache.js"),
      "src/catalogue/schemes/public.ts": importing("../../plugins/api.js"),
      "biome.json": JSON.stringify(config),
      "scripts/portable-math.grit": read("scripts/portable-math.grit"),
    });
    const biome = join(root, "node_modules/@biomejs/biome/bin/biome");
    const { stdout } = spawnSync(process.execPath, [biome, "lint", "--reporter=github", "src"], {
      cwd,
      encoding: "utf8",
    });
    expect(new Set(stdout.match(/src\/[\w/]+\.ts/g))).toEqual(new Set(Object.keys(refused)));
  },
);

test("all that the catalogue can import is public", () => {
  expect(library).toMatchObject({ ...api });
});

test("the engine names no scheme, placement rule or policy", () => {
  const names = [...schemes, ...placements, ...replacements].map(({ name }) =>
    JSON.stringify(name),
  );
  const codeOf = (file) => read("src/simulation", file).replace(/\/\*.*?\*\//gs, "");
  const files = readdirSync(join(root, "src/simulation"));
  expect(files.flatMap((file) => names.filter((name) => codeOf(file).includes(name)))).toEqual([]);
});
