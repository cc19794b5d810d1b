// The web worker in which a page's cells run.
import inspect from "object-inspect";
import { InputError, quote } from "../../base/errors.js";
import { sendWarningsTo } from "../../base/warnings.js";
import { CellRunner, namesDeclaredIn } from "../../course/cell-runner.js";
import { plainFigure } from "../../plot/plain-figure.js";
import { PLOTLY, richFormOn, type Screen, warningBundle } from "../../project/screen.js";
import { libraryFor } from "./library.js";
import type { CellOrder, CellReply } from "./workbook-data.js";

/** A loop that prints must not freeze the page, or it could not be stopped. */
const MOST_OUTPUTS = 300;
const LONGEST_TEXT = 20_000;

const reply: (what: CellReply) => void = postMessage.bind(globalThis);
let outputs = 0;

const screen: Screen = {
  display(output) {
    if (++outputs < MOST_OUTPUTS) reply({ output });
    else if (outputs === MOST_OUTPUTS)
      reply({ output: warningBundle("The rest of this cell's output is left out.") });
  },
  figureBundle: async (figure) => ({
    [PLOTLY]: JSON.parse(JSON.stringify(plainFigure(figure))),
    "text/plain": "Figure",
  }),
};

function print(...values: unknown[]): void {
  if (outputs >= MOST_OUTPUTS) return;
  const texts = values.map((value) => (typeof value === "string" ? value : inspect(value)));
  screen.display({ "text/plain": texts.join(" ").slice(0, LONGEST_TEXT) });
}

for (const name of ["log", "info", "warn", "error", "debug", "dir", "table"] as const)
  console[name] = print;
sendWarningsTo((text) => screen.display(warningBundle(text)));

function runnerFor({ answers, excerpts }: CellOrder): CellRunner {
  const library = libraryFor(screen, excerpts, (progress) => reply({ progress }));
  return new CellRunner((name) => {
    if (name === "coopcache") return library;
    throw new InputError(`A page can import only "coopcache", and not ${quote(name)}.`);
  }, answers);
}

let runner: CellRunner | undefined;

addEventListener("message", async ({ data }: MessageEvent<CellOrder>) => {
  outputs = 0;
  reply({ declares: namesDeclaredIn(data.cell.source) });
  runner ??= runnerFor(data);
  runner.keepOnly(data.after);
  const { value, fault } = await runner.run(data.key, data.cell);
  const rich = await richFormOn(screen, value).catch(() => undefined);
  if (rich) screen.display(rich);
  else if (value !== undefined) print(value);
  reply({ ended: true, fault });
});
