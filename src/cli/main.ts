import { Command, CommanderError } from "commander";
import { InputError } from "../base/errors.js";
import { packageVersion } from "../files/package.js";
import "../catalogue/index.js";
import { builtInKeys } from "../plugins/keys.js";

type CommandModule = { run(...parameters: never[]): void | Promise<void> };

const program = new Command("coopcache")
  .description("Simulate and compare cooperative caching schemes for mobile ad hoc networks.")
  .version(packageVersion())
  .exitOverride();

/** A command's code loads only when it runs, so that the small ones start quickly. */
function command(usage: string, description: string, load: () => Promise<CommandModule>): Command {
  return program
    .command(usage)
    .description(description)
    .option("--json", "print the result as JSON")
    .action(async (...parameters) => (await load()).run(...(parameters as never[])));
}

function keyHelp(): string {
  const lines = Object.entries(builtInKeys()).map(
    ([name, { fallback, about }]) =>
      `  ${`${name}=${fallback}`.padEnd(28)} ${about.replaceAll("`", "")}`,
  );
  return `\nScenario keys and their defaults:\n${lines.join("\n")}`;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const SET = [
  "--set <KEY=VALUE>",
  "set a scenario key; the value is YAML (repeatable)",
  collect,
] as const;
const PLUGIN = [
  "--plugin <FILE>",
  "load your own plug-ins from a .ts or .js file (repeatable)",
  collect,
] as const;

const WORKERS = ["--workers <N>", "threads to use (default: one for each core)"] as const;
const TIMEOUT = [
  "--timeout <SECONDS>",
  "stop and report a run that takes longer (default: 3600)",
] as const;
const STORE = ["--store <DIR>", "the folder of finished runs (default: .coopcache)"] as const;
const QUEUE = ["--queue <URL>", "hand the runs to workers, through this Redis"] as const;
const FRESH = ["--fresh", "compute every run again, even if it is stored"] as const;

function takesScenario(target: Command): Command {
  return target
    .option(...SET)
    .option(...PLUGIN)
    .addHelpText("after", keyHelp);
}

function readsTraces(target: Command): Command {
  return target
    .option("--column <C>", "the items' column: a name, or a number from 1")
    .option("--time <C>", "the times' column")
    .option("--count <C>", "a column that says how often its row is repeated")
    .option("--blocks <C>", "a column that makes its row that many consecutive ids")
    .option("--delimiter <TEXT>", "what parts the fields (default: found from the content)")
    .option("--time-scale <FACTOR>", "multiplies the times")
    .option(
      "--set <KEY=VALUE>",
      "set mobilityColumns, requestColumns, delimiter, timeScale or lengthScale (repeatable)",
      collect,
    );
}

command(
  "reproduce [NOTEBOOK...]",
  "run the thesis's notebooks, or those whose names contain NOTEBOOK",
  () => import("./reproduce.js"),
)
  .option("--all", "run every notebook")
  .option(...FRESH)
  .option("--seeds <N>", "use N seeds in place of each notebook's own number")
  .option(
    "--out <DIR>",
    "write notebooks, data and figures there, and leave the project untouched",
  );

command(
  "findings [PREFIX]",
  "say whether each published claim holds, from the runs in data/",
  () => import("./findings.js"),
);

command(
  "claims [PREFIX]",
  "give the verdicts behind the findings, one for each claim and reading",
  () => import("./claims.js"),
);

command(
  "sensitivity [STUDY...]",
  "judge the claims again under other assumptions: thesis, lim, ting, or all three",
  () => import("./sensitivity.js"),
)
  .option("--worlds <N>", "worlds to sample for the thesis (default: 64)")
  .option("--seeds <N>", "seeds for each world or setting (default: 2, and 5 for lim)")
  .option("--out <DIR>", "write data/ there, and leave the project untouched")
  .option(...WORKERS)
  .option(...TIMEOUT)
  .option(...STORE)
  .option(...FRESH)
  .option(...QUEUE);

takesScenario(
  command(
    "simulate [FILE]",
    "run one scenario, from a JSON or YAML file",
    () => import("./simulate.js"),
  ),
);

command(
  "sweep <FILE>",
  "run a study: a file with scenario, vary and seeds",
  () => import("./sweep.js"),
)
  .requiredOption("--out <CSV>", "the table of runs to write")
  .option("--seeds <N>", "use the seeds 1 to N in place of the study's own")
  .option(...PLUGIN)
  .option(...WORKERS)
  .option(...TIMEOUT)
  .option(...STORE)
  .option(...FRESH)
  .option(...QUEUE)
  .option("--force", "replace a file at --out that is not a sweep's own output");

command(
  "compare <CSV>",
  "paired differences from a baseline, with intervals and tests",
  () => import("./compare.js"),
)
  .requiredOption("--metric <M>", "the column to compare")
  .requiredOption("--by <COLUMN>", "the column that holds the alternatives")
  .option("--baseline <VALUE>", "the alternative to subtract")
  .option("--pairs <all>", "in place of --baseline: compare every pair")
  .option("--test <NAME>", "t, which is the default, or wilcoxon");

command(
  "benchmark",
  "rank a scheme among the built-in ones, in a fixed suite of worlds",
  () => import("./benchmark.js"),
)
  .requiredOption("--scheme <NAME>", "the scheme to rank")
  .option("--out <DIR>", "the folder for the report", "benchmark")
  .option(...PLUGIN)
  .option(
    "--set <KEY=VALUE>",
    "set one of the scheme's parameters, its placement or its replacement (repeatable)",
    collect,
  )
  .option(...WORKERS)
  .option(...TIMEOUT)
  .option(...STORE)
  .option(...FRESH)
  .option(...QUEUE);

readsTraces(
  command(
    "replay <TRACE>",
    "play a list of requests through one cache",
    () => import("./replay.js"),
  ),
)
  .requiredOption("--replacement <NAME>", "a replacement policy, or belady")
  .requiredOption("--capacity <N>", "the cache's size in items")
  .option(...PLUGIN);

readsTraces(
  command(
    "inspect <FILE>",
    "say how a trace or a table is understood",
    () => import("./inspect.js"),
  ),
)
  .option("--length-scale <FACTOR>", "multiplies the coordinates: 0.3048 reads feet")
  .option("--out <DIR>", "draw its tracks, or its items' popularity, there");

takesScenario(
  command(
    "topology [FILE]",
    "positions, hop counts and the backbone at one moment",
    () => import("./topology.js"),
  ),
).option("--at <SECONDS>", "the moment", "0");

command(
  "lab [JUPYTER_ARGUMENTS...]",
  "open the notebooks in Jupyter, with this package's kernel",
  () => import("./lab.js"),
).allowUnknownOption();

command(
  "init <DIR>",
  "start a paper of your own: a notebook, a scheme, a study and our notebooks",
  () => import("./init.js"),
).option("--course", "start a course instead: our notebooks and the six assignments");

command(
  "site",
  "write the verdicts, the notebooks and a playground as a static site",
  () => import("./site.js"),
)
  .option("--out <DIR>", "the site's folder (default: site, or teacher-site)")
  .option("--teacher", "add the teacher's pages, which give the assignments away");

command(
  "release <SOURCE...>",
  "write the students' copies of assignments, as notebooks and as pages",
  () => import("./release.js"),
).requiredOption("--out <DIR>", "the folder for the copies");

command(
  "grade <PATH...>",
  "grade notebooks, folders, or a zip from Moodle or Canvas; this is not a sandbox",
  () => import("./grade.js"),
)
  .requiredOption("--source <SOURCE>", "the assignment, with its solutions and hidden tests")
  .requiredOption("--out <DIR>", "the folder for the gradebook and the feedback")
  .option(
    "--roster <FILE>",
    "the class, to find who is missing: a CSV from Moodle or Canvas, or names",
  )
  .option(
    "--title <TEXT>",
    "the assignment's name in the feedback and in Canvas (default: the source's)",
  )
  .option("--prefer <FILE>", "count this file, and not its student's latest (repeatable)", collect)
  .option("--timeout <SECONDS>", "stop a cell that takes longer", "30")
  .option("--memory <MB>", "stop a notebook that uses more", "1500")
  .option("--seed <N>", "the tests' seed, to repeat a grading (default: a new one)")
  .option("--workers <N>", "notebooks to grade at once (default: one for each core, up to 4)")
  .option("--force", "replace edited files in --out, and a gradebook of other students");

command(
  "eject <NAME>",
  "write a built-in scheme or policy as a file of your own, to change",
  () => import("./eject.js"),
)
  .requiredOption("--as <NEW>", "the copy's name")
  .option("--out <DIR>", "the folder for its file", ".");

command(
  "check <FILE>",
  "run a file's plug-ins through the simulator's invariants",
  () => import("./check.js"),
).option(...SET);

command(
  "kernel",
  "register the kernel for JupyterLab and VS Code",
  () => import("./kernel.js"),
).option("--force", "replace another tslab kernel");

command("store", "show the finished runs that are kept, or remove them", () => import("./store.js"))
  .option(...STORE)
  .option("--prune", "remove the runs of other versions of the model")
  .option("--clear", "remove all runs");

command("worker", "serve runs from a queue", () => import("./worker.js"))
  .requiredOption("--queue <URL>", "the Redis to take them from")
  .option(...WORKERS)
  .option(...TIMEOUT)
  .option(...PLUGIN)
  .option("--trace <FILE>", "a trace that jobs may use (repeatable)", collect);

/** Bad input exits 2 and other failures 1, each with one message and no stack trace. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? 0 : 1),
  );
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    process.stderr.write(`coopcache: ${error instanceof Error ? error.message : error}\n`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
