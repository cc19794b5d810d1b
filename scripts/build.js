// Compiles the source, bundles the site's scripts, and links the package into notebooks/ for a stock tslab kernel.
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
// The compiler leaves behind what it made from files that have since moved, and they would count in the model's checksum.
const dist = join(root, "dist");
for (const name of existsSync(dist) ? readdirSync(dist, { recursive: true }) : []) {
  const source = /^(?!assets|lab\b|notebook.kernel-main.js)(.*?)(\.js|\.d\.ts)$/.exec(name)?.[1];
  if (source && !existsSync(join(root, "src", `${source}.ts`))) rmSync(join(dist, name));
}
// The compiler's messages go to stderr, so that `npm pack --json` and the like stay clean.
// A first build is of code that has been checked, and so skips that. Later ones check what you edit.
const flags = existsSync(dist) ? [] : ["--noCheck"];
const { status } = spawnSync(process.execPath, [compiler, ...flags], {
  cwd: root,
  stdio: ["ignore", 2, 2],
});
if (status !== 0) process.exit(1);

// stdlib comes as hundreds of small files, which would double a thread's start-up. Bundled, its code is
// also part of the model's checksum. Of core-js, markdown-it and KaTeX, users then install only what we call.
buildSync({
  absWorkingDir: root,
  entryPoints: [
    "src/base/math.ts",
    "src/analysis/t-distribution.ts",
    "src/course/polyfills.ts",
    "src/site/markdown.ts",
  ],
  outdir: "dist",
  bundle: true,
  format: "esm",
  minify: true,
  legalComments: "eof",
});

// The site's scripts. A page opened from disk can load neither modules nor a worker's file, so each
// is one classic script, which holds its worker as text.
const bundle = (name, values = {}) =>
  buildSync({
    entryPoints: [join(root, "dist/site/browser", name)],
    bundle: true,
    minify: true,
    legalComments: "eof",
    write: false,
    define: Object.fromEntries(
      Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)]),
    ),
  }).outputFiles[0].text;
const LIBRARY_NAMES = Object.keys(await import("../dist/index.js"));
const simulator = { WORKER_SOURCE: bundle("worker.js") };
const styles = ["site", "tables", "workbook", "map", "playground"].map((name) =>
  readFileSync(join(root, `src/site/styles/${name}.css`), "utf8"),
);
const scripts = {
  "frame.js": bundle("frame.js"),
  "figures.js": bundle("figures.js"),
  "search.js": bundle("search.js"),
  "hero.js": bundle("hero.js", simulator),
  "playground.js": bundle("playground.js", simulator),
  "workbook.js": bundle("workbook.js", {
    WORKER_SOURCE: bundle("cell-worker.js", { LIBRARY_NAMES }),
  }),
  "site.css": styles.join(""),
};
mkdirSync(join(root, "dist/assets"), { recursive: true });
for (const [name, text] of Object.entries(scripts))
  writeFileSync(join(root, "dist/assets", name), text);

// Of DejaVu's 22 fonts, users install only the two that figures need.
mkdirSync(join(dist, "fonts"), { recursive: true });
for (const path of ["ttf/DejaVuSans.ttf", "ttf/DejaVuSans-Bold.ttf", "LICENSE"])
  copyFileSync(
    createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/${path}`),
    join(dist, "fonts", basename(path)),
  );

// What `coopcache lab` adds to JupyterLab.
mkdirSync(join(dist, "lab"), { recursive: true });
writeFileSync(join(dist, "lab/remoteEntry.js"), bundle("../../jupyter/lab/remote-entry.js"));
copyFileSync(join(root, "src/jupyter/lab/jupyter_config.py"), join(dist, "lab/jupyter_config.py"));

// A kernel that the first release registered with Jupyter names the launcher's old place.
mkdirSync(join(root, "dist/notebook"), { recursive: true });
writeFileSync(join(root, "dist/notebook/kernel-main.js"), 'import "../jupyter/kernel-main.js";\n');

const link = join(root, "notebooks", "node_modules", "coopcache");
if (!existsSync(link)) {
  mkdirSync(join(link, ".."), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(process.platform === "win32" ? root : "../..", link, "junction");
}
