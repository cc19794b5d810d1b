import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readLines } from "../src/files/text.js";
import { readMobilityTrace } from "../src/files/traces/mobility.js";
import { readRequestTrace } from "../src/files/traces/request-trace.js";
import { logRun, simulate, topology } from "../src/index.js";
import { coopcache, root, SLOW, scratch, scratchFile } from "./support/command.js";
import { savedForms, survivesDamage } from "./support/saved-forms.js";

const positionsAt = (content, ...times) => {
  const mobilityTrace = scratchFile(content);
  return times.map((at) => topology({ mobilityTrace }, at).positions);
};

// The two files are the output of ns-2 2.35's setdest, which also records the true hop counts at 250 m.
test.each(["setdest-10-nodes.ns2", "setdest-50-nodes.ns2.gz"])(
  "hop counts agree with those in %s",
  (name) => {
    const mobilityTrace = join(root, "data", "samples", name);
    const changes = [...readLines(mobilityTrace)].flatMap((line) => {
      const match = /(?:at (\S+) ")?\$god_ set-dist (\d+) (\d+) (\d+)/.exec(line);
      return match ? [match.slice(1).map((field) => Number(field ?? 0))] : [];
    });
    const truth = topology({ mobilityTrace }).hops.map((row, i) =>
      row.map((_, j) => (i === j ? 0 : undefined)),
    );
    const moments = [];
    changes.forEach(([time, i, j, hops], index) => {
      truth[i][j] = truth[j][i] = hops === 16777215 ? null : hops;
      const next = changes[index + 1]?.[0];
      if (!(next - time > 0.01)) return;
      moments.push((time + next) / 2);
      if (moments.length % 3 === 1)
        expect(JSON.stringify(topology({ mobilityTrace }, moments.at(-1)).hops)).toBe(
          JSON.stringify(truth),
        );
    });
    expect(moments.length).toBeGreaterThan(50);
  },
);

describe("mobility traces", () => {
  const formats = {
    "ns-2":
      '$node_(0) set X_ -10.5\n$node_(0) set Y_ 0\n$node_(1) set X_ 5\n$node_(1) set Y_ 5\n$ns_ at 0 "$node_(0) setdest 9.5 0 2"\n$ns_ at 4 "$node_(1) setdest 5 11 3"\n',
    BonnMotion: "0 -10.5 0 10 9.5 0\n4 5 5 6 5 11\n",
    "the ONE": "0 10 -11 10 0 11\n0 p2 -10.5 0\n4 p10 5 5\n6 p10 5 11\n10 p2 9.5 0\n",
    CSV: "node,time,y,x\n1,6,11,5\n0,0,0,-10.5\n0,1e1,0,9.5\n1,4,5,5\n",
  };
  const expected = [
    [
      [-8.5, 0],
      [5, 5],
    ],
    [
      [-0.5, 0],
      [5, 8],
    ],
    [
      [9.5, 0],
      [5, 11],
    ],
  ];

  describe.each(Object.entries(formats))("%s", (format, text) => {
    const others =
      format === "CSV"
        ? []
        : [
            ["with decimal commas", text.replaceAll(".", ",")],
            ["with a title line", `My trace\n${text}`],
            ["in capitals", text.toUpperCase()],
          ];

    test.each([...savedForms(text, { table: format === "CSV" }), ...others])(
      "%s: a late node waits, and all stay at the end",
      (_, content) => {
        expect(positionsAt(content, 1, 5, 1000)).toEqual(expected);
      },
    );

    test("damage gives a result or a clear error", () => survivesDamage(text, readMobilityTrace));
  });

  test("ns-2: a new destination in mid-leg, speed 0, a destination that is the position, and positions last", () => {
    const trace = [
      '$ns_ at 20 "$node_(0) setdest 10 10 5"',
      '$ns_ at 5 "$node_(0) setdest 10 1e2 2"',
      '$ns_ at 0 "$node_(0) setdest 100 0 2"',
      '$ns_ at 10 "$node_(0) setdest 500 500 0"',
      '# $ns_ at 12 "$node_(0) setdest 0 0 9"',
      "$node_(0) set X_ 0",
      "$node_(0) set Y_ 0",
      "$node_(0) set Z_ 0",
    ].join("\n");
    expect(positionsAt(trace, 5, 7.5, 15, 30).flat()).toEqual([
      [10, 0],
      [10, 5],
      [10, 10],
      [10, 10],
    ]);
  });

  test("ns-2: several statements to a line, $ns for $ns_, and Unix times", () => {
    const trace =
      '$node_(0) set X_ 0; $node_(0) set Y_ 0; $node_(0) set Z_ 0 ;# start\n$ns at 1700000000 "$node_(0) setdest 100 0 10"';
    expect(positionsAt(trace, 3).flat()).toEqual([[30, 0]]);
  });

  test("a jump breaks links at once", () => {
    const mobilityTrace = scratchFile("time,node,x,y\n0,a,0,0\n50,a,0,0\n50,a,9000,0\n");
    const { requests } = logRun({
      scheme: "none",
      mobilityTrace,
      servers: [[100, 0]],
      queries: [
        [49, 0, 0],
        [50, 0, 0],
      ],
    });
    expect(requests.map(({ outcome }) => outcome)).toEqual(["server", "failed"]);
  });

  test("the trace sets the nodes and the area, and the server stands at its centre", () => {
    const run = simulate({
      mobilityTrace: scratchFile("0 -5200 700\n0 -4800 800\n"),
      duration: 100,
    });
    expect(run).toMatchObject({
      failed: 0,
      meanNetworkHops: 1,
      scenario: { nodes: 2, width: 400, height: 100 },
    });
    expect(simulate(run.scenario)).toEqual(run);
  });

  test.each([
    ['$ns_ at 1 "$node_(3) setdest 1 2 3"', /Node 3 has no starting position/],
    ['$node_(0) set X_ 1\n$ns_ at 1 "$node_(0) setdest 1 2"', /line 2: Expected/],
    ["0 1 2\n0 1 2 3", /line 2: It has 4 numbers/],
    ["time,node,x,y\n0,a,1,north", /line 2: y must be a number/],
    ["time (ms),node,x,y\n0,a,1,1", /line 1: The header has no column for time/],
    ["0 1 2 0 10 30 40 0 20 5 6 0", /rising times/],
    ["time,node,x,y\n0,a,-122.41,37.77\n0,b,-122.42,37.78", /degrees/],
    ['time,node,x,y\n0,a,"1,200",0', /line 2: .* thousands separator/],
    ["hello", /no mobility trace that we know/],
  ])("%j names its fault", (content, message) => {
    expect(() => readMobilityTrace(scratchFile(content))).toThrow(message);
  });
});

describe("request traces", () => {
  const csv = "item,time,node,size\n12,2.5,bob,3000\n012,1.5,ann,1000\n012,3.5,bob,500\n";
  const layout = {
    positions: [
      [400, 500],
      [600, 500],
    ],
  };

  test.each(savedForms(csv, { table: true }))("%s", (_, content) => {
    const { requests, messages } = logRun({ ...layout, requestTrace: scratchFile(content) });
    expect(requests.map(({ time, node, item, outcome }) => [time, node, item, outcome])).toEqual([
      [1.5, 0, 0, "server"],
      [2.5, 1, 1, "server"],
      [3.5, 1, 0, "remote"],
    ]);
    expect(messages.filter(({ purpose }) => purpose === "data").map(({ bytes }) => bytes)).toEqual([
      1000, 3000, 1000,
    ]);
  });

  test("it sets the items and the duration, and Unix times start at 0", () => {
    const run = simulate({
      ...layout,
      requestTrace: scratchFile("timestamp,client,url\n1700000000,1,/a\n1700009000,0,/b\n"),
    });
    expect(run).toMatchObject({ requests: 2, scenario: { items: 2, duration: 9001 } });
  });

  test("its nodes are matched to a mobility trace's by id", () => {
    const mobilityTrace = scratchFile("time,node,x,y\n0,bob,0,0\n0,ann,9,9\n0,abe,5,5");
    expect(
      logRun({ mobilityTrace, requestTrace: scratchFile(csv) }).requests.map(({ node }) => node),
    ).toEqual([1, 2, 2]);
    expect(() =>
      simulate({ mobilityTrace, requestTrace: scratchFile("time,node,item\n1,eve,x") }),
    ).toThrow(/"eve", which mobilityTrace lacks/);
  });

  test.each([
    ["time,node\n1,2", /no column for item/],
    ["time,node,item\n-1,0,a", /line 2: The time must be 0 or more/],
    ["time,node,item\n1700000000000,0,a", /milliseconds/],
    ["time,node,item\n1,0,", /line 2: The item is missing/],
    ["time;node;item;size\n1;0;a;1.000", /line 2: The size must be/],
    ["time,node,item\n1,5,0,a", /line 2: There are 4 fields/],
    ["time,node,item\n1,7,a", /needs 8 nodes/],
  ])("%j names its fault", (content, message) => {
    expect(() => simulate({ ...layout, requestTrace: scratchFile(content) })).toThrow(message);
  });

  test("damage gives a result or a clear error", () => survivesDamage(csv, readRequestTrace));
});

test(
  "a study finds its trace beside it, and a rerun warns that the trace has changed",
  SLOW,
  () => {
    const cwd = scratch({
      "in/study.yaml": "scenario: {mobilityTrace: moves.txt, duration: 60}\nseeds: 2",
      "in/moves.txt": "0 0 0 60 99 0\n0 50 50\n",
    });
    const sweep = (file, out) => coopcache(["sweep", file, "--out", out, "--fresh"], { cwd });
    expect(sweep("in/study.yaml", "out/a.csv").status).toBe(0);
    expect(
      JSON.parse(readFileSync(join(cwd, "out/a.manifest.json"), "utf8")).scenario,
    ).toMatchObject({ mobilityTrace: "../in/moves.txt", nodes: 2 });
    expect(sweep("out/a.manifest.json", "b.csv").stderr).not.toMatch(/has changed/);
    expect(readFileSync(join(cwd, "b.csv"))).toEqual(readFileSync(join(cwd, "out/a.csv")));
    writeFileSync(join(cwd, "in/moves.txt"), "0 0 0\n0 50 50\n");
    expect(sweep("out/a.manifest.json", "c.csv").stderr).toMatch(/moves.txt has changed/);
  },
);
