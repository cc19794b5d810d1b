import { loadPlugin } from "../files/plugin-file.js";
import { checkPlugin } from "../simulation/check.js";
import { parseSettings, type SetOption } from "./scenario-input.js";
import { type JsonOption, print } from "./shared.js";

export function run(file: string, options: SetOption & JsonOption): void {
  const names = new Set(loadPlugin(file));
  const settings = parseSettings(options);
  const results = [...names].flatMap((name) => checkPlugin(name, settings));
  print(results, options, () =>
    results.map(({ plugin, check, passed }) => ({
      plugin,
      check,
      result: passed ? "ok" : "BROKEN",
    })),
  );
  for (const { plugin, detail } of results.filter(({ passed }) => !passed)) {
    if (!options.json) process.stdout.write(`\n${plugin}: ${detail}\n`);
    process.exitCode = 1;
  }
}
