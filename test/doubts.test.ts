// The readers doubt their guesses, skip a few bad rows, and give advice that works.
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { readResults, readResultTable, resultsCsv } from "../src/files/results.js";
import { readMobilityTrace } from "../src/files/traces/mobility.js";
import { readRequestList } from "../src/files/traces/request-list.js";
import { readRequestTrace } from "../src/files/traces/request-trace.js";
import { inspectFile, topology } from "../src/index.js";
import { scratch, scratchFile } from "./support/command.js";
import { withWarnings } from "./support/warnings.js";

const inspect = (path, keys) => withWarnings(() => inspectFile(path, keys)).result;
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const warns = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

/** Two walkers, 200 m apart, each with four fixes. */
const walkers = (header, row) =>
  `${header}\n${lines(8, (at) => row({ at, who: at % 2, time: 10 * (at >> 1), place: `${8 + (at >> 1) / 1e4},${40 + (at % 2) / 500}` }))}`;

function refusalOf(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  return "no refusal";
}

/** The first setting that a message shows, as in `mobilityColumns: {node: a}` or `set timeScale to 2`. */
function adviceIn(message) {
  const [, key, value] = /(\w+Columns|\w+Scale)(?::|, as in| to) ({.*?}|[\d.]*\d)/.exec(message);
  return { [key]: parse(value) };
}

test.each(["x,y", "item,size"])(
  "times of day that may cross midnight are told of, and a date settles them: %s",
  (columns) => {
    const rows = ["2026-01-31,23:59:40", "2026-01-31,23:59:50", "2026-02-01,00:00:10"];
    const dated = `date,time,node,${columns}\n${rows.map((row) => `${row},a,1,2\n`).join("")}`;
    expect(inspect(scratchFile(dated.replace(/^[^,\n]*,/gm, ""))).warnings).toEqual(
      warns(/cross midnight/),
    );
    expect(inspect(scratchFile(dated))).toMatchObject({ span: [0, 30], warnings: [] });
  },
);

describe("a guess that gives nonsense", () => {
  test.each([
    [
      "a row counter",
      walkers("id,time,lon,lat,unit_no", (r) => `${r.at},${r.time},${r.place},${r.who}`),
      { nodes: 2, columns: { node: "unit_no" } },
    ],
    [
      "one user of two devices",
      walkers("user,time,lon,lat,device", (r) => `u,${r.time},${r.place},${r.who}`),
      { nodes: 2, columns: { node: "device" } },
    ],
    [
      "a row counter, beside a rival that is no better",
      walkers("id,time,x,y,lane_id,AgvID", (r) => `${r.at},${r.time},${r.at},0,1,${r.who}`),
      { nodes: 2, columns: { node: "AgvID" } },
    ],
    [
      "one phone's row counter",
      `id,time,lon,lat,speed\n${lines(5, (at) => `${at},${at},8,40.0000${at},1`)}`,
      { nodes: 1 },
    ],
    [
      "requests' own ids",
      `id,time,user,clip_id\n${lines(6, (at) => `r${at},${at},${at % 2},${at % 3}`)}`,
      { items: 3, nodes: 2 },
    ],
    [
      "the same, taken for clients",
      `id,time,url,customer_id\n${lines(6, (at) => `${at},${at},/a,${at % 2}`)}`,
      { items: 1, nodes: 2 },
    ],
  ])("%s gives way to a better column, which can be confirmed", (_, text, right) => {
    const path = scratchFile(text);
    const guessed = inspect(path);
    expect(guessed).toMatchObject({ ...right, warnings: warns(/So it is read with/) });
    expect(inspect(path, adviceIn(guessed.warnings[0]))).toMatchObject({ ...right, warnings: [] });
  });

  test("so does a row counter that passes the limit on nodes", () => {
    const text = `id,time,x,y,trip_id\n${lines(100_002, (at) => `${at},${at},${at},0,a`)}`;
    expect(readMobilityTrace(scratchFile(text)).ids).toEqual(["a"]);
  });

  test("two rivals that both make sense are left to the user", () => {
    const path = scratchFile(
      walkers(
        "id,time,lon,lat,rider_id,bike_id",
        (r) => `${r.at},${r.time},${r.place},${r.who},${r.who}`,
      ),
    );
    const refusal = refusalOf(() => inspect(path));
    expect(refusal).toMatch(/only one fix.*"rider_id" or "bike_id"/);
    expect(inspect(path, adviceIn(refusal))).toMatchObject({ nodes: 2, warnings: [] });
  });

  test("with no rival it is refused, unless the user stands by it", () => {
    const path = scratchFile(walkers("time,lon,lat", (r) => `${r.time},${r.place}`));
    expect(() => inspect(path)).toThrow(/several places at once.*{node: null}/);
    expect(inspect(path, { mobilityColumns: { node: null } }).warnings).toEqual(
      warns(/several places/),
    );
    const counted = scratchFile(`id,time,x,y\n${lines(4, (at) => `${at},${at},${9 * at},0`)}`);
    expect(() => inspect(counted)).toThrow(/only one fix.*null if all rows are of one node/);
    expect(inspect(counted, { mobilityColumns: { node: null } }).nodes).toBe(1);
    const requests = scratchFile(`id,clip\n${lines(6, (at) => `${at},${at % 2}`)}`);
    expect(() => readRequestList(requests)).toThrow(/no item is asked for twice.*--column/);
    expect(readRequestList(requests, { columns: { item: "id" } }).items).toHaveLength(6);
  });

  test.each([
    ["a still layout", `id,time,x,y\n${lines(5, (at) => `${at},0,${9 * at},0`)}`],
    [
      "rests and jumps",
      `id,time,x,y\n${lines(9, (at) => `a,${(at + 1) >> 1},${90 * (at >> 1)},0`)}`,
    ],
    ["a short scan", `time,id,size\n${lines(9, (at) => `${at},${at},5`)}`],
  ])("%s raises no doubt", (_, text) => {
    expect(inspect(scratchFile(text)).warnings).toEqual([]);
  });

  test("a list whose lines never repeat is warned of, and its words are columns", () => {
    const path = scratchFile("GET /a 1\nGET /b 2 x\nGET /a 3 x y\nGET /b 4 x y z");
    expect(readRequestList(path).warnings).toEqual(warns(/no item is asked for twice.*--column 2/));
    expect(readRequestList(path, { columns: { item: 2 } }).items).toEqual([0, 1, 0, 1]);
  });
});

describe("unreadable rows", () => {
  const kinds = {
    "a table of positions": [
      "time,node,x,y",
      (at) => `${at},a,${at},0`,
      "7,a,north,0",
      readMobilityTrace,
    ],
    "GPS with no header": [
      "",
      (at) => `1,${1.6e9 + at},116.4000,39.9000`,
      "1,16000",
      readMobilityTrace,
    ],
    "ns-2": [
      "$node_(0) set X_ 0; $node_(0) set Y_ 0",
      (at) => `$ns_ at ${at} "$node_(0) setdest 9 9 1"`,
      '$ns_ at 7 "$node_(0) setd',
      readMobilityTrace,
    ],
    "the ONE": ["0 99 0 99 0 99", (at) => `${at} p ${at} 0`, "7 p 1", readMobilityTrace],
    requests: ["time,node,item", (at) => `${at},a,p`, "7,,p", readRequestTrace],
    "requests with an open quotation mark": [
      "time,item",
      (at) => `${at},"p"`,
      '7,"p',
      readRequestList,
    ],
    "a log": ["", (at) => `${1e9 + at}.0 9 h TCP_MISS/200 9 GET /a`, "restarted", readRequestTrace],
    results: ["scheme,seed,y", (at) => `hb,${at},1`, "hb,7", readResultTable],
  };

  describe.each(Object.entries(kinds))("of %s", (_, [header, good, bad, read]) => {
    const withBad = (every) =>
      read(scratchFile(`${header}\n${lines(100, (at) => (at % every === 7 ? bad : good(at)))}`));
    test("one in twenty is skipped, counted and warned of", () => {
      expect(withBad(20)).toMatchObject({
        skipped: [{ count: 5, first: "line 9" }],
        warnings: warns(/Skipped rows that cannot be read: 5, the first at line 9\. \w/),
      });
    });
    test("seven in a hundred is refused", () => {
      expect(() => withBad(14)).toThrow(/line 9: .* Too many rows .*: 7 of 10\d/);
    });
  });

  test("a skipped request leaves nothing behind", () => {
    const text = "time,node,item\n1,a,p\n2,,q\n3,b,p\n4,a,r";
    expect(readRequestTrace(scratchFile(text))).toMatchObject({
      nodes: [0, 1, 0],
      items: [0, 0, 1],
    });
  });
});

describe("a table of runs", () => {
  const runs = "scheme,seed,y\nhb,1,1\nhb,2,2\n";

  test.each([
    "Total,,3",
    "Total,3,3",
    ",Total,3",
    "Mean,2,1.5",
    "Grand Total",
    "hb Total,,3\nSum:,,3",
  ])("loses the row %j, with a warning", (row) => {
    const { result, warnings } = withWarnings(() => readResults(scratchFile(runs + row), ["y"]));
    expect([result.length, warnings]).toEqual([
      2,
      warns(/totals or means: \d, the first at line 4/),
    ]);
  });

  test.each([
    `${runs}total,1,1\ntotal,2,2`,
    "scheme,seed,y\nhb,1,1\nall,1,2",
    "what,seed,y\ncount,4,4\nmean,2.5,1\nmax,5,2",
  ])("keeps a setting of such a name in %j", (text) =>
    expect(readResultTable(scratchFile(text)).skipped).toEqual([]),
  );

  test.each([
    ["1 500", 1500],
    ["1\u202f500,5", 1500.5],
    ["-1'500'000", -1.5e6],
    ["1,500.25", 1500.25],
    ["1.500,25", 1500.25],
  ])("reads %s as a number, unless we wrote it as text", (text, value) => {
    expect(readResults(scratchFile(`seed;y\n1;${text}`))[0].y).toBe(value);
    expect(readResults(scratchFile(resultsCsv([{ seed: 1, y: text }])))[0].y).toBe(text);
  });

  test.each([
    ['seed,y,z\n1,"1,500",0.5', 1500],
    ["seed,y\n1,１２．５", 12.5],
    ["seed,y\n-,(s)\n1,7\n2,7\n3,7", 7],
  ])("%j starts with %d", (text, y) => {
    expect(readResultTable(scratchFile(text)).rows[0].y).toBe(y);
  });

  test("is not a trace that speaks of a seed", () => {
    expect(inspect(scratchFile("# seed 4 of 9\ntime,node,item\n1,a,seed")).kind).toBe("requests");
  });
});

test.each([
  [
    "time,node,x,y\n0,ann,0,0\n9,Ann,50,0",
    warns(/"ann" and "Ann" count as two nodes|"Ann" and "ann"/),
  ],
  ["item\ncafé\ncafe\u0301", warns(/count as two items/)],
  ["scheme,seed,y\nhb,1,1\nHB.,2,1", warns(/"hb" and "HB." count as two values of scheme/)],
  ["scheme,seed,y\nhb,1,1\nHB,1,1", []],
])("names that look alike in %j", (text, warnings) => {
  expect(inspect(scratchFile(text)).warnings).toEqual(warnings);
});

describe("a folder", () => {
  const track = (start, latitude) =>
    `<trk><trkseg>${lines(2, (at) => `<trkpt lat="${latitude}" lon="8.000${at}"><time>${new Date(1.6e12 + 1000 * (start + 60 * at)).toISOString()}</time></trkpt>`)}</trkseg></trk>`;
  const gpx = (...tracks) => `<gpx>${tracks.join("")}</gpx>`;
  const [early, late, beside] = [track(0, 40), track(9000, 40), track(7, 40.001)];
  const plt =
    "Geolife trajectory\n\n\n\n\n\n40,8,0,0,0,2020-01-01,08:00:00\n40,8,0,0,0,2020-01-01,08:01:00";
  const table = walkers("id,time,lon,lat", (r) => `w${r.who},${r.time},${r.place}`);

  test.each([
    [{ "ann/1.gpx": gpx(early), "ann/2.gpx": gpx(late), "bo/1.gpx": gpx(beside) }, ["ann", "bo"]],
    [{ "all/ann.gpx": gpx(early, late), "all/bo.gpx": gpx(beside), "a.jpg": "\0" }, ["ann", "bo"]],
    [{ "a/b/ann/1.gpx": gpx(early), "a/b/bo/1.gpx": gpx(late) }, ["ann", "bo"]],
    [{ "ann/1.gpx": gpx(early), "ann/2.gpx": gpx(late) }, ["ann"]],
    [
      { "red/ann.gpx": gpx(early), "red/bo.gpx": gpx(beside), "cy.gpx": gpx(late) },
      ["cy", "red/ann", "red/bo"],
    ],
    [{ "both.gpx": gpx(early, beside) }, ["both/1", "both/2"]],
    [{ "ann.gpx": gpx(early), "bo.csv": "time,lat,lon\n2020-09-13 12:27:00,40,8" }, ["ann", "bo"]],
    [{ "Data/7/Trajectory/1.plt": plt, "Data/7/Trajectory/2.plt": plt }, ["7"]],
    [{ "monday.csv": table }, ["w0", "w1"]],
  ])("%# has the right nodes", (files, ids) => {
    expect(readMobilityTrace(scratch(files)).ids).toEqual(ids);
  });

  test("says what it cannot use", () => {
    const ann = { "ann.gpx": gpx(early) };
    expect(inspect(scratch({ ...ann, "bo.fit.gz": "\0" })).warnings).toEqual(
      warns(/neither.*bo.fit.gz/),
    );
    expect(() => inspect(scratch({ ...ann, "list.csv": "name,sport\nann,run" }))).toThrow(
      /list.csv: .*move it out/,
    );
  });
});

test.each([
  ["SocioPatterns", "20\t1157\t1232\n20\t1157\t1191\n20\t1191\t1232"],
  ["SocioPatterns, with roles", "140 1157 1232 MED ADM\n160 1157 1191 MED MED"],
  ["Haggle", "1\t2\t100\t200\t1\t0\n1\t3\t150\t150\t1\t0\n1\t3\t400\t460\t2\t250"],
  ["a pair, a start and an end", "1,2,100,200\n2,3,150,150\n1,3,400,460"],
  ["SNAP", "1 2 1082040961\n3 4 1082155839\n5 2 1082414391"],
  ["KONECT", "% sym positive\n1 2 1 1246255220\n1 3 1 1246255240"],
  ["the ONE's report", "0.10 CONN 3 7 up\n9.00 CONN 3 7 down"],
  ["Copenhagen", "# timestamp,user_a,user_b,rssi\n0,0,5,-80\n300,2,5,-91"],
  ["SIGCOMM 2009", "timestamp;user_id;seen_user_id\n20;1;2\n40;1;3"],
  ["an edge list", "source,target,time\nann,bo,1\nbo,cy,2"],
  ["a log of peers", "time,id,peer_id\n1,1,2\n2,1,3"],
  ["numbered sides", "t,i,j\n20,1,2\n40,1,3"],
])("contacts from %s are refused as such", (_, text) => {
  const path = scratchFile(text);
  for (const read of [readMobilityTrace, inspect])
    expect(() => read(path)).toThrow(/ontacts.* no positions/);
});

describe("units", () => {
  const trace = (header, far = 100) => scratchFile(`${header}\n0,a,50,50\n60,a,${50 + far},50`);

  test.each([
    ["time,node,x,y", { lengthScale: 1000 }, 100_000],
    ["time,node,x (ft),y (ft)", {}, 30.48],
    ["time,node,x_km,y_km", {}, 100_000],
    ["time,node,x_km,y_km", { lengthScale: 1 }, 100],
    ["time,node,eastFeet,northFeet", { mobilityColumns: { x: 3, y: 4 } }, 30.48],
  ])("%s with %j is %d m wide", (header, keys, width) => {
    const mobilityTrace = trace(header);
    const [[start], [end]] = [0, 60].map(
      (at) => topology({ mobilityTrace, ...keys }, at).positions,
    );
    expect(end[0] - start[0]).toBeCloseTo(width, 6);
  });

  test("NGSIM's text files are in feet too", () => {
    const path = scratchFile(
      lines(2, (at) => `2 ${at} 2 ${1118846980200 + 1000 * at} 16 ${100 * at}${" 1".repeat(12)}`),
    );
    expect(() => inspect(path)).toThrow(/mobilityColumns/);
    const keys = { mobilityColumns: { node: 1, time: 4, x: 5, y: 6 }, timeScale: 0.001 };
    expect(inspect(path, keys)).toMatchObject({
      presence: "trace",
      area: { height: expect.closeTo(30.48) },
    });
  });

  test("kilometres that pass for degrees are refused, and lengthScale reads them", () => {
    const path = trace("time,node,x,y", 1.5);
    expect(() => inspect(path)).toThrow(/kilometres, set lengthScale to 1000/);
    expect(inspect(path, { lengthScale: 1000 })).toMatchObject({
      area: { width: 1500 },
      warnings: [],
    });
  });

  test.each([
    ["time_ms,node,x,y", 0.06],
    ["frame,id,x,y,xVelocity", 2.4],
  ])("the times of %s are warned of", (header, end) => {
    const [path, keys] = [trace(header), { mobilityColumns: { time: 1 } }];
    const timeScale = Number(/[\d.]+(?=\.$)/.exec(inspect(path, keys).warnings[0])[0]);
    expect(inspect(path, { ...keys, timeScale })).toMatchObject({ span: [0, end], warnings: [] });
  });

  test.each(["1:01:00:00", "25:00:00", "1 days 01:00:00"])("%s is 25 hours", (time) => {
    const path = scratchFile(`time,node,x,y\n00:00:00,a,0,0\n${time},a,5000,0`);
    expect(inspect(path).span).toEqual([0, 90_000]);
  });
});

test("a table whose nodes take turns is warned of", () => {
  const path = scratchFile("time,node,x,y\n0,a,0,0\n5,a,50,0\n10,b,0,0\n15,b,50,0");
  expect(inspect(path).warnings).toEqual(warns(/at most 1 of its 2 .* presence: trace/));
});

test("Porto's trips with gaps or no fix are skipped, and a taxi's others are joined", () => {
  const trips = [
    [0, "False", "[[8,40],[8,40.001]]"],
    [900, "False", "[[8,40]]"],
    [99, "True", "[[8,41]]"],
    [50, "False", "[]"],
  ];
  const text = trips.map(([time, gaps, line], at) => `${at},7,${1.4e9 + time},${gaps},"${line}"`);
  expect(
    readMobilityTrace(
      scratchFile(`TRIP_ID,TAXI_ID,TIMESTAMP,MISSING_DATA,POLYLINE\n${text.join("\n")}`),
    ),
  ).toMatchObject({ ids: ["7"], end: 900, warnings: warns(/missing data: 1/, /no fix: 1/) });
});

test("POINT counts as two columns under a header too", () => {
  const path = scratchFile("id,time,geometry\n1,0,POINT (8 40)\n1,60,POINT (8 40.01)");
  expect(inspect(path, { mobilityColumns: { longitude: 3, latitude: 4 } }).area.height).toBeCloseTo(
    1110,
    0,
  );
});
