// Runs where JUPYTER_TESTS is set, and `jupyter nbconvert` is installed. JUPYTER_PYTHON names its Python.
// @module-tag slow
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeKernelSpec } from "../../src/jupyter/kernelspec.js";
import { coopcache, notebookOf, root, scratch } from "../support/command.js";

test.runIf(process.env.JUPYTER_TESTS)("Jupyter runs the tour to the committed outputs", () => {
  const folder = scratch();
  writeKernelSpec(folder);
  const tour = join(root, "notebooks", "00-tour.ipynb");
  const result = spawnSync(
    "jupyter",
    ["nbconvert", "--execute", "--to", "notebook", "--output-dir", folder, tour],
    {
      encoding: "utf8",
      env: { ...process.env, JUPYTER_PATH: folder },
    },
  );
  expect(result.status, result.stderr).toBe(0);
  const outputs = (path) =>
    JSON.parse(readFileSync(path, "utf8"))
      .cells.flatMap((cell) => cell.outputs ?? [])
      .map(({ data }) => data);
  expect(outputs(join(folder, "00-tour.ipynb"))).toEqual(outputs(tour));
});

/** Runs Python in a folder that is no project, as a student's is. */
function python(args, { input, files, platform } = {}) {
  const cwd = scratch(files);
  writeKernelSpec(cwd, platform);
  const env = { ...process.env, JUPYTER_PATH: cwd };
  const result = spawnSync(process.env.JUPYTER_PYTHON ?? "python3", args, {
    cwd,
    env,
    input,
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  expect(result.status, result.stderr).toBe(0);
  expect(result.stderr, "the kernel's last words").not.toMatch(/terminate called/);
  return JSON.parse(result.stdout);
}

function drive(steps, options = {}) {
  const toStep = (step) => (typeof step === "string" ? { code: step } : step);
  const input = JSON.stringify(
    steps.map((step) => (Array.isArray(step) ? step.map(toStep) : toStep(step))),
  );
  return python([join(root, "test/outside/drive-kernel.py")], { input, ...options });
}

const printed = ({ outputs }) => outputs.at(-1).data["text/plain"];

describe.runIf(process.env.JUPYTER_TESTS)("under Jupyter's clients", () => {
  // Seeds from 3 never end while the file "hang" is there, and add to "beats" to show that they live.
  const hanging = `defineMetric({ name: "hangs", start: ({ seed }) => ({ request() {}, value() {
    while (seed >= 3 && require("fs").existsSync("hang")) require("fs").appendFileSync("beats", ".");
    return 0;
  } }) });`;
  const setUp =
    'import { defineMetric, loadPlugin, sweep } from "coopcache";\nconst runs = "earlier";';
  const study =
    "const runs = await sweep({ scenario: { nodes: 3, duration: 20 }, seeds: 4, workers: 1, warnings: false });";
  const beatsLater = `const size = () => require("fs").statSync("beats").size;
    const wait = () => new Promise((resolve) => setTimeout(resolve, 500));
    await wait(); const before = size(); await wait(); [runs, size() - before].join()`;
  const files = {
    hang: "",
    "hangs.js": `const { defineMetric } = require("coopcache");\n${hanging}`,
  };

  test.each([
    ["on threads", 'loadPlugin("hangs.js");', "linux", 2],
    ["on threads, by a message as on Windows", 'loadPlugin("hangs.js");', "win32", 2],
    ["in an endless loop of a cell's plug-in", hanging, "linux", 0],
  ])(
    "an interrupt stops a sweep %s, keeps the variables, and the next try goes on",
    (_, plugin, platform, stored) => {
      const [, , stopped, after, , again] = drive(
        [
          setUp,
          plugin,
          { code: study, interruptOn: "beats" },
          beatsLater,
          'require("fs").rmSync("hang");',
          study,
        ],
        { files, platform },
      );
      expect(stopped).toMatchObject({ status: "error", ename: "KeyboardInterrupt" });
      expect(printed(after)).toBe("earlier,0");
      expect(again.status).toBe("ok");
      expect(again.outputs.map((output) => output.metadata.coopcacheProgress.done)).toSatisfy(
        (done) => done[0] === stored && done.at(-1) === 4,
      );
    },
  );

  test("errors are reported as the protocol says, our own with no stack, and a last value is shown", () => {
    const [mistake, skipped, wrongType, thrown, frame, number] = drive([
      ['import { simulate } from "coopcache";\nsimulate({ nodez: 3 });', "1"],
      'const n: number = "one";',
      'JSON.parse("{");',
      'import { sweep } from "coopcache";\nawait sweep({ scenario: { nodes: 2, duration: 5 }, seeds: 2, warnings: false })',
      "6 * 7",
    ]);
    const message = 'Unknown scenario key "nodez". Did you mean "nodes"?';
    const traceback = [message, "    in this cell, line 2: simulate({ nodez: 3 });"];
    const error = { ename: "InputError", evalue: message, traceback };
    expect(mistake).toEqual({
      status: "error",
      execution_count: 1,
      ...error,
      outputs: [{ type: "error", ...error }],
    });
    expect(skipped).toMatchObject({ status: "aborted", outputs: [] });
    expect(wrongType).toMatchObject({
      ename: "CompileError",
      evalue: expect.stringMatching(/not assignable/),
    });
    expect(thrown).toMatchObject({
      ename: "SyntaxError",
      traceback: [expect.stringMatching(/^SyntaxError: /), expect.stringMatching(/line 1: JSON/)],
    });
    expect(frame.outputs.at(-1)).toMatchObject({
      type: "execute_result",
      data: { "text/html": expect.stringMatching(/<table[\s\S]*hitRatio/) },
    });
    expect([printed(number), number.execution_count]).toEqual(["42", 5]);
  });

  test("cells share their variables, and what ran before an error stays", () => {
    const weighted = `import { defineMetric, simulate } from "coopcache";
      let weight = 1;
      void defineMetric({ name: "weight", start: () => ({ request() {}, value: () => weight }) });`;
    const expected = [
      ["let k = 1; const f = () => k;"],
      ["k = 2; [k, f()]", "[ 2, 2 ]"],
      ["const k = 3;"],
      ["({ k, f: f() })", "{ k: 3, f: 3 }"],
      [weighted],
      ['weight = 5; simulate({ nodes: 2, duration: 5 })["weight"]', "5"],
      ['function fail(): string {\n  return JSON.parse("null").x;\n}'],
      ["const first = 41;\nconst k = fail();\nconst last = 1;", /TypeError/],
      ["first + k.toFixed(1)", "413.0"],
      ["last", /Cannot find name 'last'/],
      ["await null;\nthrow 7;", /Uncaught 7\n.*line 2/],
      ["namespace N { export const n = 4; }\nenum E { A = 2 }\nN.n + E.A", "6"],
      ["/** @module mine */\nexport const m = 8;"],
      ['import { m } from "./mine";\nimport { b } from "./beside";\nm + b', "17"],
      ['import { mean } from "simple-statistics";\nmean([1, 2])', "1.5"],
      ['const process = "mine"; typeof globalThis.process', "object"],
    ];
    const results = drive(
      expected.map(([code]) => code),
      { files: { "beside.ts": "export const b: number = 9;" } },
    );
    const said = (result) =>
      result.traceback?.join("\n") ?? (result.outputs.length > 0 ? printed(result) : undefined);
    expect(results.map(said)).toEqual(
      expected.map(([, text]) => (text instanceof RegExp ? expect.stringMatching(text) : text)),
    );
    expect(results[7].traceback.slice(1)).toEqual([
      '    in cell [7], line 2: return JSON.parse("null").x;',
      "    in this cell, line 2: const k = fail();",
    ]);
  });

  test("a forgotten await does no harm or gets a hint, and an interrupt stops a loop that awaits", () => {
    const study =
      "{ scenario: { nodes: 2, duration: 5 }, seeds: 2, progress: false, warnings: false }";
    const loop = (wait) => ({
      // Node can miss a signal that comes just as the cell reaches its first await.
      code: `await null; require("fs").writeFileSync("${wait.length}", "");\nwhile (turns >= 0) { turns++; try { await ${wait}; } catch {} }`,
      interruptOn: String(wait.length),
    });
    const [, shown, next, promised, misused, ...loops] = drive([
      'import { show, sweep } from "coopcache";\nlet turns = 0;',
      ['show({ data: [{ y: [1, 2] }], layout: {} });\nshow("Under it")', "1"],
      `sweep(${study})`,
      `const runs = sweep(${study});\nruns.describe()`,
      loop("null"),
      loop("new Promise((resolve) => setTimeout(resolve, 5))"),
      "const before = turns; await new Promise((resolve) => setTimeout(resolve, 200)); turns - before",
    ]);
    expect(shown.outputs.map(({ data }) => data["text/plain"])).toEqual(["Figure", "Under it"]);
    expect(next.outputs).toHaveLength(1);
    expect(printed(promised)).toMatch(/put `await` before/);
    expect(misused.traceback.at(-1)).toMatch(/Is an `await` missing/);
    expect(loops.map((result) => result.ename ?? printed(result))).toEqual([
      "KeyboardInterrupt",
      "KeyboardInterrupt",
      "0",
    ]);
  });

  test("Tab and Shift-Tab know the schemes, metrics and keys, and count code points", () => {
    const at = (request) => (marked) => ({
      request,
      code: marked.replace("|", ""),
      options: { cursor_pos: [...marked].indexOf("|") },
    });
    const [, scheme, metric, listed, key, member, ...help] = drive([
      'import { defineScheme, lineFigure, sweep } from "coopcache";\ndefineScheme({ name: "cozy", extends: "hb" });',
      ...[
        '/*😀*/ sweep({ scenario: { scheme: "co|',
        'lineFigure([], { y: "hit|" })',
        'sweep({ vary: { cepRule: ["greater", "|"] } })',
        "sweep({ vary: { serverL|",
        '"😀".toUpp|',
      ].map(at("complete")),
      ...[
        "sweep(|",
        "const scenario = { ran|ge: 100 }",
        "sweep({ scenario: { range: |",
        '/*😀😀😀*/ ["meanDelay|"]',
        'sweep({ scenario: { scheme: "e-l|ru" } })',
      ].map(at("inspect")),
    ]);
    expect(scheme).toMatchObject({ cursor_start: 35, cursor_end: 37 });
    expect(scheme.matches.toSorted()).toEqual(["coacs", "coop", "copn", "cozy"]);
    expect(metric.matches).toEqual(["hitRatio"]);
    expect(listed.matches).toEqual(["at-least", "greater", "inverse"]);
    expect(key.matches).toEqual(["serverLatency"]);
    expect(member).toMatchObject({ matches: ["toUpperCase"], cursor_start: 4, cursor_end: 9 });
    const range = expect.stringMatching(/range \(m\)\nThe radio's reach.*\nDefault: 250/);
    expect(help.map(({ data }) => data["text/plain"])).toEqual([
      expect.stringMatching(/Runs a study on all cores/),
      range,
      range,
      expect.stringMatching(/Mean delay \(s\)\nOver served requests/),
      expect.stringMatching(/E-LRU \(replacement\)/),
    ]);
  });

  test("it keeps to the rest of the messaging specification", () => {
    const [written, , silent, evaluated, computed] = drive([
      'await new Promise((resolve) => process.stdout.write("a", resolve)); "called back"',
      'const later = () => require("fs").existsSync("now") ? console.log("late") : void setTimeout(later, 20);',
      { code: 'console.log("quiet"); later();', options: { silent: true }, printsOn: "now" },
      { code: "const x = 6;", options: { user_expressions: { good: "x * 7", bad: "y" } } },
      {
        code: 'const fs = require("fs"); fs.writeFileSync("busy", ""); while (fs.existsSync("busy"));',
        pingOn: "busy",
      },
    ]);
    expect(printed(written)).toBe("called back");
    expect(silent.outputs).toEqual([{ type: "stream", name: "stdout", text: "late\n" }]);
    expect(evaluated.user_expressions).toMatchObject({
      good: { status: "ok", data: { "text/plain": "42" } },
      bad: { status: "error", ename: "ReferenceError" },
    });
    expect(computed.status).toBe("ok");
  });

  test("nbclient runs the cells after one that fails, and the notebook is valid", () => {
    const script = `import nbclient, nbformat
book = nbclient.execute(nbformat.read("a.ipynb", 4), allow_errors=True)
nbformat.validate(book)
print(nbformat.writes(book))`;
    const notebook = notebookOf('throw new Error("boom");', 'console.log("next");', "[{ a: 1 }]");
    const { cells } = python(["-c", script], { files: { "a.ipynb": notebook } });
    expect(cells.map(({ outputs }) => outputs)).toMatchObject([
      [{ output_type: "error", ename: "Error", evalue: "boom" }],
      [{ text: ["next\n"] }],
      [{ output_type: "execute_result" }],
    ]);
  });
});

test.skipIf(process.platform === "win32")("lab serves the whole project, handouts included", () => {
  const bin = scratch({ jupyter: "#!/bin/sh\npwd" });
  chmodSync(join(bin, "jupyter"), 0o755);
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  for (const [name, from] of [
    ["notebooks/a.ipynb", ""],
    ["notebooks/a.ipynb", "notebooks"],
    ["handouts/a.ipynb", ""],
  ]) {
    const project = scratch({ [name]: "" });
    expect(coopcache(["lab"], { cwd: join(project, from), env }).stdout.trim()).toBe(
      realpathSync(project),
    );
  }
});
