// Small files like those that people in this field have, each with its right result.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { filesIn } from "../src/files/folder.js";
import { readResults } from "../src/files/results.js";
import { readText } from "../src/files/text.js";
import { readRequestList } from "../src/files/traces/request-list.js";
import { compare, InputError, inspectFile, replay, simulate, topology } from "../src/index.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";
import { withWarnings } from "./support/warnings.js";

const folder = join(root, "test/fixtures/cases");
const names = filesIn(folder);
const bytesOf = (name) =>
  name.endsWith(".zst")
    ? readText(join(folder, name), 1000)
    : readFileSync(join(folder, name), "latin1");
const latin1 = (text) => Buffer.from(text, "latin1");
const inSpreadsheet = (change) => (text, name) =>
  latin1(name.endsWith(".csv") && !/;|^"(id|TRIP_ID)"/.test(text) ? change(text) : text);

const FORMS = {
  "as it is": latin1,
  "with CRLF and a byte-order mark": (text) =>
    latin1(`\xef\xbb\xbf${text.replaceAll("\n", "\r\n")}`),
  "in UTF-16": (text) =>
    Buffer.from(`\ufeff${text.replaceAll("\xc3\xa9", "é").replaceAll("\n", "\r\n")}`, "utf16le"),
  "with no last line break, gzipped": (text) => gzipSync(latin1(text.trimEnd())),
  "with semicolons and decimal commas": inSpreadsheet((text) =>
    text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2"),
  ),
  "with tabs, and empty rows at the end": inSpreadsheet(
    (text) => `${text.replaceAll(",", "\t")}\t\t\n\t\t\n`,
  ),
  "with every field quoted": inSpreadsheet((text) => text.replace(/[^,\n]+/g, '"$&"')),
  "with American dates": inSpreadsheet((text) =>
    text.replace(/(\d{4})-0?(\d+)-0?(\d+) 0?([\d:.]+)/g, "$2/$3/$1 $4 AM"),
  ),
  "with German dates": inSpreadsheet((text) => text.replace(/(\d{4})-(\d+)-(\d+)/g, "$3.$2.$1")),
};

const S = { servers: [[0, 0]], scheme: "none" };
const run = (scenario) => withWarnings(() => simulate(scenario));
const view = (scenario, at) => withWarnings(() => topology(scenario, at));
function play(path, columns) {
  const { items, times, warnings } = readRequestList(path, { columns });
  const { requests, hits } = replay(items, { replacement: "lru", capacity: 10, times });
  return [requests, hits, ...warnings];
}
const inspect = (path, keys) => withWarnings(() => inspectFile(path, keys)).result;
const near = (width, height) => ({
  width: expect.closeTo(width, 0),
  height: expect.closeTo(height, 0),
});
const warns = (pattern) => [expect.stringMatching(pattern)];
const refuses = (action, pattern) => {
  expect(action).toThrow(InputError);
  expect(action).toThrow(pattern);
};
const atThirtyFive = (mobilityTrace) =>
  expect(view({ mobilityTrace }, 1)).toMatchObject({
    result: { positions: [[30, 5]], present: [true] },
    warnings: [],
  });
const compares = (path) =>
  expect(
    compare(readResults(path, ["hitRatio"]), { metric: "hitRatio", by: "scheme", baseline: "hb" }),
  ).toMatchObject([{ value: "cep", n: 3, difference: expect.closeTo(0.05, 12) }]);

/** By the files' number. Each gets their paths. */
const RIGHT = {
  1(mobilityTrace, requestTrace) {
    expect(run({ mobilityTrace, requestTrace, ...S })).toMatchObject({
      result: { served: 1, failed: 2 },
      warnings: [],
    });
    expect(run({ mobilityTrace, requestTrace, ...S, presence: "always" }).result.served).toBe(3);
  },
  2: (mobilityTrace) =>
    expect(run({ mobilityTrace, duration: 120 }).warnings).toEqual(
      warns(/within range .* Put servers/),
    ),
  3: atThirtyFive,
  4: atThirtyFive,
  5(path) {
    expect(play(path)).toEqual([4, 2, ...warns(/--column/)]);
    expect(play(path, { item: "2" })).toEqual([4, 2]);
  },
  6(path) {
    expect(play(path, { item: "7" })).toEqual([4, 2]);
    expect(run({ requestTrace: path })).toMatchObject({
      result: { requests: 4, scenario: { items: 2, itemSize: [512, 512] } },
      warnings: [],
    });
  },
  7: (path) => expect(play(path, { item: "object" })).toEqual([3, 1]),
  8: (mobilityTrace) =>
    refuses(() => view({ mobilityTrace }), /line 1: .*contacts.*mobilityColumns/),
  9: (mobilityTrace) =>
    expect(view({ mobilityTrace }, 1)).toMatchObject({
      result: {
        positions: [
          [100, 100],
          [300, 100],
        ],
      },
      warnings: warns(/Every speed in it is 0/),
    }),
  10: (mobilityTrace, requestTrace) =>
    expect(run({ mobilityTrace, requestTrace, ...S })).toMatchObject({
      result: { requests: 2, served: 2 },
      warnings: [],
    }),
  11(mobilityTrace) {
    // A hundredth of a degree along the parallel of 48.1° on WGS 84.
    const latitude = (48.1 * Math.PI) / 180;
    const radius =
      (6378137 * Math.cos(latitude)) / Math.sqrt(1 - 0.00669438 * Math.sin(latitude) ** 2);
    const [[start], [end]] = [0, 60].map((at) => topology({ mobilityTrace }, at).positions);
    expect([end[0] - start[0], end[1] - start[1]]).toEqual([
      expect.closeTo((radius * Math.PI) / 18000, 1),
      expect.closeTo(0, 0),
    ]);
  },
  12(requestTrace) {
    const { result, warnings } = run({
      requestTrace,
      itemSize: 7000,
      scheme: "none",
      positions: [
        [0, 0],
        [0, 9],
      ],
      servers: [[9, 9]],
    });
    expect([result.requests, result.bytesSent, warnings]).toEqual([
      3,
      2 * 1500 + 7000 + 3 * 64,
      warns(/"\/gone".*itemSize/),
    ]);
    expect(run(result.scenario).result).toEqual(result);
  },
  13: compares,
  14: compares,
  15: compares,
  16: (path) => expect(play(path)).toEqual([4, 2]),
  17: (path) => expect(play(path)).toEqual([3, 1]),
  18(requestTrace) {
    refuses(() => run({ requestTrace }), /18-long-trace.csv spans 16 years.*timeScale/);
    expect(run({ requestTrace, timeScale: 1e-6 }).result).toMatchObject({
      requests: 3,
      scenario: { duration: 501 },
    });
  },
  19: (requestTrace) =>
    expect(
      run({ requestTrace, requestColumns: { node: "userId", item: "movieId" } }).result.requests,
    ).toBe(3),
  20: (mobilityTrace) => refuses(() => view({ mobilityTrace }), /line 1: It is a contact trace/),
  21: (path) => refuses(() => play(path), /a header but no request/),
  22(path) {
    expect(play(path, { item: 1 })).toEqual([2, 0, ...warns(/--blocks 2/)]);
    expect(play(path, { item: 1, blocks: 2 })).toEqual([8, 2]);
    expect(play(path, { item: 1, count: 2 })).toEqual([8, 6]);
  },
  23: (mobilityTrace) =>
    expect(view({ mobilityTrace }).warnings).toEqual(warns(/degrees.*mobilityColumns/)),
  24: (requestTrace) => expect(view({ requestTrace }).result.positions).toHaveLength(50),
  25: (mobilityTrace) =>
    expect(run({ mobilityTrace }).warnings).toEqual(
      warns(/duration is 3600, but mobilityTrace ends at 60 s/),
    ),
  26: (path) =>
    expect([play(path, { item: "item" }), play(path)]).toEqual([
      [3, 1],
      [3, 1],
    ]),
  33(top) {
    const both = { nodes: 2, mostAtOnce: 2, warnings: [] };
    expect([inspect(top), inspect(join(top, "Data"))]).toMatchObject([both, both]);
    expect(inspect(join(top, "Data/000")).nodes).toBe(1);
  },
  34: (path) =>
    expect(inspect(path)).toMatchObject({
      nodes: 2,
      span: [0, 30],
      area: near(67, 111),
      warnings: [],
    }),
  35: (path) => refuses(() => inspect(path), /nothing but 3 points with no times/),
  36: (path) =>
    expect(play(path)).toEqual([
      4,
      1,
      ...warns(/2 URLs end in "\?"/),
      ...warns(/CONNECT tunnels.*: 3/),
    ]),
  37(path) {
    const right = { nodes: 2, columns: { node: "track_id" } };
    expect(inspect(path)).toMatchObject({
      ...right,
      warnings: warns(/"id".*one fix.*{node: track_id}/),
    });
    expect(inspect(path, { mobilityColumns: { node: "track_id" } })).toMatchObject({
      ...right,
      warnings: [],
    });
  },
  38(path) {
    expect(play(path)).toEqual([6, 3]);
    expect(inspect(path)).toMatchObject({ nodes: 2, items: 3 });
  },
  39: (path) =>
    expect(inspect(path)).toMatchObject({
      presence: "trace",
      nodes: 2,
      mostAtOnce: 1,
      warnings: [],
    }),
  40(path) {
    const right = { nodes: 1, span: [0, 30], area: { width: 390 } };
    expect(inspect(path)).toMatchObject({ ...right, warnings: warns(/metres.*{x: x, y: y}/) });
    expect(inspect(path, { mobilityColumns: { x: "x", y: "y" } })).toMatchObject({
      ...right,
      warnings: [],
    });
  },
  41: (path) => expect(inspect(path)).toMatchObject({ nodes: 1, span: [0, 2], warnings: [] }),
  42(path) {
    const keys = {
      mobilityColumns: { time: "Global_Time", x: "Local_X", y: "Local_Y" },
      timeScale: 0.001,
    };
    const right = { area: near(3.7, 30.5), mostAtOnce: 1, span: [0, 22] };
    refuses(() => inspect(path), /timeScale to 0.001/);
    expect(inspect(path, keys)).toMatchObject({ ...right, warnings: warns(/feet.*lengthScale/) });
    expect(inspect(path, { timeScale: 0.001, lengthScale: 0.3048 })).toMatchObject({
      ...right,
      warnings: [],
    });
    expect(inspect(path, { ...keys, lengthScale: 1 }).area).toMatchObject(near(12, 100));
  },
  43(mobilityTrace) {
    expect(inspect(mobilityTrace)).toMatchObject({ nodes: 2, span: [0, 60], warnings: [] });
    const eastAt = (time) => view({ mobilityTrace }, time).result.positions[0][0];
    expect([0, 15, 30].map(eastAt)).toEqual([0, 87, 174].map((x) => expect.closeTo(x, 0)));
  },
  44(path) {
    expect(play(path, { item: "video_id" })).toEqual([
      5,
      2,
      ...warns(/Skipped.*: 1, .* line 4. The time/),
    ]);
    expect(inspect(path)).toMatchObject({ requests: 5, items: 3, nodes: 2 });
  },
  45(path) {
    for (const one of [path, join(folder, "45-zstd.csv.zst")])
      expect(inspect(one)).toMatchObject({ requests: 6, items: 3 });
  },
  46: (path) => refuses(() => inspect(path), /WKT map, .* no times/),
  47(mobilityTrace) {
    refuses(() => view({ mobilityTrace }), /contacts, .* no positions/);
    refuses(() => inspect(mobilityTrace), /contacts, .* no positions/);
  },
  48(path) {
    refuses(() => play(path), /--column/);
    expect(play(path, { item: "3" })).toEqual([5, 3]);
  },
  49: (requestTrace) =>
    expect(run({ requestTrace })).toMatchObject({
      result: { requests: 3, scenario: { items: 1 } },
    }),
};

const stems = new Set(names.map((name) => name.split(/[./]/)[0]));

describe.each([...stems].filter((stem) => Number.parseInt(stem, 10) in RIGHT))("%s", (stem) => {
  test.each(Object.entries(FORMS))("%s", (_, save) => {
    const own = names.filter((name) => name.startsWith(stem));
    const saved = scratch(Object.fromEntries(own.map((name) => [name, save(bytesOf(name), name)])));
    RIGHT[Number.parseInt(stem, 10)](
      ...new Set(own.map((name) => join(saved, name.split("/")[0]))),
    );
  });
});

describe("through the command", () => {
  const command = (...args) => coopcache([...args, "--json"], { cwd: folder });
  const R = ["--replacement", "lru", "--capacity", "10"];

  test.each([
    [["--column", "1", "--blocks", "2"], 2],
    [["--column", "1", "--count", "2"], 6],
    [
      [
        "--set",
        "requestColumns={item: 1, count: 2}",
        "--delimiter",
        "space",
        "--time",
        "4",
        "--time-scale",
        "2",
      ],
      6,
    ],
  ])("replay %j", SLOW, (flags, hits) => {
    expect(command("replay", "22-block-ranges.lis", ...R, ...flags).json).toMatchObject({
      requests: 8,
      hits,
    });
  });

  test("inspect takes --length-scale", SLOW, () => {
    const flags = ["--time-scale", "0.001", "--length-scale", "2"];
    expect(command("inspect", "42-ngsim-feet.csv", ...flags).json.area).toMatchObject(
      near(24, 200),
    );
  });

  test("a warning goes to stderr and leaves the status 0; a refusal exits 2", SLOW, () => {
    const warned = command("simulate", "--set", "mobilityTrace=25-outlasts-trace.csv");
    expect([warned.status, warned.stderr]).toEqual([
      0,
      expect.stringMatching(/^Warning: duration is 3600[^\n]*\n$/),
    ]);
    expect(command("replay", "21-empty-input.csv", ...R).status).toBe(2);
    expect(
      command("simulate", join(scratch({ "s.yaml": "" }), "s.yaml"), "--set", "duration=9").stderr,
    ).toMatch(/sets no scenario key/);
  });

  test("a sweep warns once, whatever its settings, seeds and threads", SLOW, () => {
    const study = {
      scenario: { requestTrace: join(folder, "12-unsized-item.tsv") },
      vary: { scheme: ["hb", "nc"] },
      seeds: 3,
    };
    const cwd = scratch({ "study.json": JSON.stringify(study) });
    expect(
      coopcache(["sweep", "study.json", "--out", "runs.csv"], { cwd }).stderr.match(
        /take itemSize/g,
      ),
    ).toHaveLength(1);
  });

  test("inspect says how a file was understood, and draws it", SLOW, () => {
    const out = scratch();
    expect(command("inspect", "03-sumo-empty-step.csv", "--out", out).json).toMatchObject({
      format: "SUMO CSV",
      columns: { time: "timestep_time", node: "vehicle_id", x: "vehicle_x", y: "vehicle_y" },
      span: [0, 1],
      nodes: 1,
      area: { left: 10, width: 20 },
      skipped: [{ reason: "time steps with no vehicle", count: 2, first: "line 4" }],
    });
    expect(command("inspect", "06-access-log.log", "--out", out).json).toMatchObject({
      requests: 4,
      nodes: 3,
      items: 2,
      origin: "2021-03-03T10:00:00.000Z",
    });
    expect(readFileSync(join(out, "06-access-log.log-popularity.svg"), "utf8")).toContain(
      "Fitted Zipf law",
    );
    expect(readFileSync(join(out, "03-sumo-empty-step.csv-tracks.svg"), "utf8")).toContain(
      "Tracks of 1 node",
    );
  });
});
