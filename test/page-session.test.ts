import { expect, test } from "vitest";
import { CellRunner, namesDeclaredIn } from "../src/course/cell-runner.js";
import { Session } from "../src/site/browser/session.js";

/** A page's cells without their DOM. A cell that awaits `gate` runs until `open` is called. */
function pageWith(...sources) {
  const cells = sources.map((source, index) => ({
    key: String(index),
    name: `cell ${index}`,
    source,
    isTeachers: false,
    isCheck: source.startsWith("checkEqual"),
    state: "waiting",
    fault: undefined,
    clear() {
      this.fault = undefined;
    },
    showFault(message) {
      this.fault = message;
    },
  }));
  const page = { cells, status: "" };
  const gate = new Promise((open) => Object.assign(page, { open }));
  const session = new Session(
    { answers: [], excerpts: {} },
    {
      cells: () => cells,
      onState: (_, words) => Object.assign(page, { status: words }),
      startWorker(receive) {
        const runner = new CellRunner(() => ({ gate }), []);
        let isAlive = true;
        return {
          terminate() {
            isAlive = false;
          },
          async postMessage({ key, cell, after }) {
            receive({ declares: namesDeclaredIn(cell.source) });
            runner.keepOnly(after);
            const source = `import { gate } from "test"; const checkEqual = (value) => value.length; ${cell.source}`;
            const { fault } = await runner.run(key, { ...cell, source });
            if (isAlive) receive({ ended: true, fault });
          },
        };
      },
    },
  );
  // All that a cell does here is done in microtasks.
  const settled = () => new Promise(setImmediate);
  return Object.assign(page, {
    session,
    settled,
    states: () => cells.map(({ state }) => state),
    run(...indices) {
      session.run(indices.map((index) => cells[index]));
      return settled();
    },
    edit(index, source) {
      cells[index].source = source;
      session.outdate(cells[index]);
    },
  });
}

test("a stopped cell runs again once a cell above it is mended", async () => {
  const page = pageWith("const id = () => gate;", "const mine = await id();", "checkEqual(mine);");
  await page.run(2);
  page.session.stop();
  page.edit(0, 'const id = () => "s1";');
  expect(page.states()).toEqual(["outdated", "outdated", "waiting"]);
  await page.run(2);
  expect([page.cells[2].fault, page.status]).toEqual([undefined, "Checks passed: 1 of 1."]);
});

test("a stopped cell that is unchanged runs again only for a cell that needs it", async () => {
  const page = pageWith('await gate; const slow = "done";', "missing;", "checkEqual(slow);");
  await page.run(0);
  page.session.stop();
  await page.run(1);
  expect(page.states()).toEqual(["stopped", "failed", "waiting"]);
  expect(page.cells[1].fault).toContain("without cell 0, which was stopped");
  page.open();
  await page.run(2);
  expect(page.states()).toEqual(["passed", "failed", "passed"]);
});

test("a change takes back the checks below it", async () => {
  const page = pageWith('checkEqual("");', 'const a = "";', "checkEqual(a);");
  await page.run(2);
  expect(page.status).toBe("Checks passed: 2 of 2.");
  page.edit(1, "const a = null;");
  expect(page.states()).toEqual(["passed", "outdated", "outdated"]);
  expect(page.status).toBe("Checks passed: 1 of 2. Not yet run: 1.");
});

test("a check does not pass on an answer that changed while it ran", async () => {
  const page = pageWith('const a = "";', "checkEqual(a); await gate;");
  await page.run(1);
  page.edit(0, "const a = null;");
  page.open();
  await page.settled();
  expect(page.status).toBe("Checks passed: 0 of 1. Not yet run: 1.");
});

test("Run needs no Stop first, once the loop that still runs has been mended", async () => {
  const page = pageWith("const id = () => gate;", "const mine = await id();", "checkEqual(mine);");
  await page.run(2);
  await page.run(0);
  expect(page.states()).toEqual(["passed", "running", "waiting"]);
  page.edit(0, 'const id = () => "s1";');
  await page.run(0);
  expect([page.cells[1].fault, page.status]).toEqual([undefined, "Checks passed: 1 of 1."]);
});
