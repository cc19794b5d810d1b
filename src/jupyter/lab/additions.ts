import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../../files/checksum.js";
import { builtFile, packageVersion, plotlyBundle } from "../../files/package.js";
import { writeAtomically } from "../../files/write.js";
import { EXTENSION_NAME, PLOTLY_FILE } from "./names.js";

/** Notebooks link to the docs, which would open as source. */
const SETTINGS = {
  "@jupyterlab/docmanager-extension:plugin": { defaultViewers: { markdown: "Markdown Preview" } },
};

/**
 * Writes the extension that draws figures under `folder`, which JUPYTER_PATH must name. Returns a
 * folder of settings, for JUPYTER_CONFIG_PATH.
 */
export function writeLabAdditions(folder: string): string {
  const extension = join(folder, "labextensions", EXTENSION_NAME);
  const [script, plotly] = [readFileSync(builtFile("lab/remoteEntry.js"), "utf8"), plotlyBundle()];
  // Jupyter tells browsers to keep these files for a year, so new ones need a new address.
  const files = `static/${sha256(script + plotly).slice(0, 16)}`;
  const load = `${files}/remoteEntry.js`;
  const manifest = {
    name: EXTENSION_NAME,
    version: packageVersion(),
    description: "Draws Plotly figures, with no network",
    jupyterlab: { mimeExtension: true, _build: { load, mimeExtension: "./mimeExtension" } },
  };
  writeAtomically(join(extension, "package.json"), JSON.stringify(manifest));
  writeAtomically(join(extension, load), script);
  writeAtomically(join(extension, files, PLOTLY_FILE), plotly);

  const config = join(folder, "config");
  writeAtomically(
    join(config, "labconfig", "default_setting_overrides.json"),
    JSON.stringify(SETTINGS),
  );
  // Under this name it also reaches `jupyter nbconvert` in one of JupyterLab's terminals.
  writeAtomically(
    join(config, "jupyter_config.py"),
    readFileSync(builtFile("lab/jupyter_config.py")),
  );
  return config;
}
