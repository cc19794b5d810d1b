// Other files of the kinds in cases.test.ts, shaped as the public data sets are.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readResults, readResultTable } from "../src/files/results.js";
import { readLines } from "../src/files/text.js";
import { readMobilityTrace } from "../src/files/traces/mobility.js";
import { traceChecksum } from "../src/files/traces/reader.js";
import { readRequestList } from "../src/files/traces/request-list.js";
import { readRequestTrace } from "../src/files/traces/request-trace.js";
import {
  defineScheme,
  drawRequests,
  inspectFile,
  logRun,
  simulate,
  topology,
} from "../src/index.js";
import { scratch, scratchFile } from "./support/command.js";
import { survivesDamage } from "./support/saved-forms.js";
import { withWarnings } from "./support/warnings.js";

const inspect = (path, keys) => withWarnings(() => inspectFile(path, keys)).result;

describe("GPS", () => {
  // Each goes a hundredth of a degree north from 39.9° in a minute, which is 1110.3 m on WGS 84.
  const geoLife =
    "Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,My Track,0,0,2,8421376\n0\n";
  const files = {
    "T-Drive": [
      "7,2008-02-02 15:36:08,116.40000,39.90000\n7,2008-02-02 15:37:08,116.40000,39.91000\n",
    ],
    Cabspotting: ["39.91000 -122.39000 0 1213084760\n39.90000 -122.39000 1 1213084700\n"],
    GeoLife: [
      `${geoLife}39.9,116.3,0,492,39744.12,2008-10-23,02:53:04\n39.91,116.3,0,492,39744.13,2008-10-23,02:54:04\n`,
    ],
    "Rome's taxis": [
      "156;2014-02-01 00:00:00.739166+01;POINT(39.900 12.487)\n156;2014-01-31 23:01:00.739166+00;POINT(39.910 12.487)\n",
      { mobilityColumns: { node: 1, time: 2, latitude: 3, longitude: 4 } },
    ],
    "a phone's log": [
      "Date,Time,Lat,Lon,Speed\n31/12/2020,23:59:30,39.9,-0.1,1\n01/01/2021,00:00:30,39.91,-0.1,1\n",
    ],
    "month names": [
      "id,time,lat,lon\nb,6 May 2019 11:59 PM,39.9,8\nb,7 May 2019 12:00 AM,39.91,8\n",
    ],
    milliseconds: [
      "id,timestamp,lat,lng\nb,1600000000000,39.9,8\nb,1600000060000,39.91,8\n",
      { timeScale: 0.001 },
    ],
    "odd delimiters": [
      "u~w~n~e\nb~0~39.9~8\nb~60~39.91~8\n",
      { delimiter: "~", mobilityColumns: { node: "u", time: "w", latitude: "n", longitude: "e" } },
    ],
    GPX: [
      '<gpx><trk><trkseg><trkpt lat="39.9" lon="8"><time>2020-01-01T00:00:00Z</time></trkpt><trkpt lat="39.91" lon="8"><time>2020-01-01T01:01:00+01:00</time></trkpt></trkseg></trk></gpx>',
    ],
    "SUMO in degrees": [
      '<!-- <fcd-output.geo value="true"/> --><fcd-export><timestep time="0"><vehicle id="a" x="8" y="39.9"/></timestep><timestep time="60"><vehicle id="a" x="8" y="39.91"/></timestep></fcd-export>',
    ],
  };

  describe.each(Object.entries(files))("%s", (_, [text, keys]) => {
    test("is read, and projected to metres", () => {
      expect(inspect(scratchFile(text), keys)).toMatchObject({
        nodes: 1,
        presence: "trace",
        span: [0, expect.closeTo(60, 5)],
        area: { height: expect.closeTo(1110.3, 0) },
        warnings: [],
      });
    });
    test("damage gives a result or a clear error", () =>
      survivesDamage(text, (path) => inspect(path, keys)));
  });

  test("a folder has a file, or a folder, for each vehicle, and an edit to any of them counts", () => {
    const [text] = files.Cabspotting;
    const folder = scratch({
      "new_a.txt": text,
      "b/1.txt": text,
      "b/2.txt": text.replaceAll("12130847", "12130947"),
      "c.txt": "",
      "_cabs.txt": '<cab id="a"/>',
      ".DS_Store": "\0",
    });
    const { ids, spans } = readMobilityTrace(folder);
    expect([ids, spans]).toEqual([
      ["b", "new_a"],
      [
        [0, 60, 10_000, 10_060],
        [0, 60],
      ],
    ]);
    const before = [traceChecksum(folder), topology({ mobilityTrace: folder }).positions.length];
    writeFileSync(join(folder, "c.txt"), text);
    expect([
      traceChecksum(folder) === before[0],
      before[1],
      topology({ mobilityTrace: folder }).positions.length,
    ]).toEqual([false, 2, 3]);
    writeFileSync(join(folder, "c.txt"), `${text}39.9 north 0 1213084800`);
    expect(() => readMobilityTrace(folder)).toThrow(/c.txt: line \d/);
  });

  test("a spreadsheet's day numbers are warned of, and timeScale reads them", () => {
    const path = scratchFile("car,time,lon,lat\na,43601.3333333,8,39.9\na,43601.3340278,8,39.91");
    expect(inspect(path).warnings).toEqual([expect.stringMatching(/timeScale to 86400/)]);
    expect(inspect(path, { timeScale: 86_400 })).toMatchObject({
      span: [0, expect.closeTo(60, 1)],
      warnings: [],
    });
  });

  test("a receiver's errors are skipped, and said to be", () => {
    const fixes = ["8,39.9", "0,0", "8,39.905", "9,45", "NA,NA", "8,39.91"].map(
      (fix, step) => `a,${30 * step},${fix}`,
    );
    const { area, skipped, warnings } = inspect(
      scratchFile(`car,time,lon,lat\n${fixes.join("\n")}`),
    );
    expect(area.height).toBeCloseTo(1110.3, 0);
    expect([skipped.map(({ count }) => count), warnings.length]).toEqual([[1, 1, 1], 3]);
  });

  test.each([
    [
      "1,2008-02-02 15:36:08,11.5000,48.1000\n1,2008-02-02 15:37:08,11.5100,48.1000",
      /line 1: .*mobilityColumns/,
    ],
    ["unit,time,lon,lat\na,0,8,40\nb,0,9,40", /line 1: .*no column for node.*mobilityColumns/],
    ["id,time,lon,lat\na,0,40,116", /line 2: No place has the latitude 116.*mobilityColumns/],
    [
      "id,time,lon,lat\na,05/06/2019 08:00,8,40\na,05/07/2019 08:00,8,40",
      /line 2: .*day or the month/,
    ],
    ["id,time,lon,lat\na,2019-02-30 08:00,8,40", /line 2: The time must be/],
    ["id,time,lon,lat\na,1600000000000,8,40", /timeScale/],
  ])("%j is refused", (text, reason) => {
    expect(() => readMobilityTrace(scratchFile(text))).toThrow(reason);
  });
});

describe("XML", () => {
  const fcd = (inner, before = "") =>
    `${before}<fcd-export>\n<timestep time="0">${inner}</timestep></fcd-export>`;
  const bomb = [..."abcdefghi"]
    .map((name, at, all) => `<!ENTITY ${name} "${at ? `&${all[at - 1]};`.repeat(10) : "x"}">`)
    .join("");

  test("an entity neither reads a file nor expands", () => {
    const secret = scratchFile("secret");
    for (const entities of [`<!ENTITY i SYSTEM "file://${secret}">`, bomb])
      expect(() =>
        readMobilityTrace(
          scratchFile(
            fcd('<vehicle id="&i;" x="0" y="0"/>', `<!DOCTYPE fcd-export [${entities}]>`),
          ),
        ),
      ).toThrow(/line 2: It is not well-formed XML: undefined entity/);
  });

  test("persons are left out beside vehicles, and are the nodes where there are none", () => {
    const [person, vehicle] = ["person", "vehicle"].map(
      (kind) => `<${kind} id="a&amp;${kind}" x="0" y="0"/>`,
    );
    expect(readMobilityTrace(scratchFile(fcd(person + vehicle)))).toMatchObject({
      ids: ["a&vehicle"],
      skipped: [{ reason: "persons", count: 1 }],
    });
    expect(readMobilityTrace(scratchFile(fcd(person))).ids).toEqual(["a&person"]);
  });

  test.each([
    [fcd('<vehicle id="a" x="0" y="0"/>').slice(0, -13), /cut short/],
    [fcd('<vehicle id="a" x="0"/>', "\n\n"), /line 4: y must be a number/],
    ["<routes/>", /--fcd-output/],
  ])("%j is refused", (text, reason) => {
    expect(() => readMobilityTrace(scratchFile(text))).toThrow(reason);
  });
});

describe("requests", () => {
  // In each, two clients ask for two items, ten seconds apart, and then the first asks again for its own.
  const each = (line) =>
    [
      [0, 1, 5],
      [10, 2, 6],
      [20, 1, 5],
    ]
      .map(([time, client, item]) => line(1e9 + time, client, item, String(time).padStart(2, "0")))
      .join("\n");
  const files = {
    "Apache's common log": each(
      (_, client, item, seconds) =>
        `h${client} - - [01/Jul/1995:00:00:${seconds} -0400] "GET /a b${item}" 200 99`,
    ),
    "nginx, with the site's name": each(
      (_, client, item, seconds) =>
        `site:80 2001:db8::${client} - me [01/Jul/1995:00:00:${seconds} +0530] "GET /?a=${item},\\" HTTP/2.0" 200 99 "-" "A; b"`,
    ),
    Squid: each(
      (time, client, item) =>
        `${time}.450     93 192.0.2.${client} TCP_MISS/200 99 GET http://example.org/${item} - DIRECT/192.0.2.9 text/html`,
    ),
    "MovieLens 100K": each((time, client, item) => `${client}\t${item}\t3\t${time}`),
    "MovieLens 10M": each((time, client, item) => `${client}::${item}::3.5::${time}`),
    "MovieLens 25M": `userId,movieId,rating,timestamp\n${each((time, client, item) => `${client},${item},3.5,${time}`)}`,
    "a header behind a mark": `# a trace\n#time,client,obj_id\n${each((time, client, item) => `${time},${client},${item}`)}`,
    "any names": `when,who,what\n${each((_, client, item, seconds) => `2021-03-03T10:00:${seconds}Z,"李, ${client}",${item === 5 ? "__proto__" : '"say ""hi"""'}`)}`,
  };

  describe.each(Object.entries(files))("%s", (name, text) => {
    const options = name === "any names" ? { columns: { time: "when", node: "Who", item: 3 } } : {};
    test("is read for a network, and for one cache", () => {
      const { times, nodes, items } = readRequestTrace(scratchFile(text), options);
      expect([[...times], nodes, items]).toEqual([
        [0, 10, 20],
        [0, 1, 0],
        [0, 1, 0],
      ]);
      expect(readRequestList(scratchFile(text), options).items).toEqual([0, 1, 0]);
    });
    test("damage gives a result or a clear error", () =>
      survivesDamage(text, (path) => readRequestTrace(path, options)));
  });

  test("a log's lines that hold no request are skipped, and counted", () => {
    const noise = 'h1 - - [01/Jul/1995:00:00:30 -0400] "-" 408 0\nrestarted';
    expect(inspect(scratchFile(`${files["Apache's common log"]}\n${noise}`))).toMatchObject({
      requests: 3,
      skipped: [
        { count: 1, first: "line 4" },
        { count: 1, first: "line 5" },
      ],
    });
  });

  test.each([
    ["key,op_count\na,3\nb,0\nb,2", 5, []],
    ["key,count\na,3\nb,2", 2, [/--count count/]],
    ["1+2+3\n4+5+6", 2, [/whole line/]],
  ])("%j has %i requests", (text, requests, warnings) => {
    expect(readRequestList(scratchFile(text))).toMatchObject({
      items: { length: requests },
      warnings: warnings.map((warning) => expect.stringMatching(warning)),
    });
  });

  test("a count that would fill the memory is refused at once", () => {
    expect(() => readRequestList(scratchFile("key,op_count\na,999999999999"))).toThrow(
      /line 2: .* limit/,
    );
  });

  test.each([0.5, 1.2])("inspect finds the Zipf exponent %f that drew the requests", (zipf) => {
    const list = scratchFile([...drawRequests(100_000, { items: 200, zipf })].join("\n"));
    expect(Math.abs(inspect(list).zipf - zipf)).toBeLessThan(0.02);
  });
});

describe("two traces", () => {
  const moves = "time,node,x,y\n2021-03-03 10:00:00,a,0,0\n2021-03-03 10:01:40,a,100,0\n";
  const firstRequest = (time, keys) => {
    const scenario = {
      mobilityTrace: scratchFile(moves),
      requestTrace: scratchFile(`time;node;item\n${time};a;x`),
      duration: 100,
      ...keys,
    };
    const { result, warnings } = withWarnings(() => logRun(scenario));
    return [
      result.requests[0].time,
      withWarnings(() => topology(scenario, 50)).result.positions[0][0],
      ...warnings.filter((text) => /origin/.test(text)),
    ];
  };

  test.each([
    ["2021-03-03T11:00:30+01:00", {}, [30, 50]],
    ["1614765630", { delimiter: ";" }, [30, 50]],
    ["1614765630000", { timeScale: { requests: 0.001 } }, [30, 50]],
    ["1614765630", { timeScale: 0.5 }, [15, 100]],
    ["2021-03-03 09:59:40", {}, [0, 30]],
    ["2021-03-05 10:00:30", {}, [0, 50, expect.stringMatching(/they lie .* apart/)]],
    ["30", {}, [30, 50, expect.stringMatching(/only one has clock times/)]],
  ])("with a request at %s and %j", (time, keys, expected) => {
    expect(firstRequest(time, keys)).toEqual(expected);
  });
});

describe("result tables", () => {
  const rows = [
    { scheme: 'my "own" one', weight: 0.5, seed: 1, hitRatio: 0.25, mine: 7 },
    { scheme: "hb", weight: 0.5, seed: 2, hitRatio: null, mine: 8 },
  ];
  const tables = {
    "pandas, saved twice":
      ',Unnamed: 0,scheme,weight,seed,hitRatio,mine\n0,0,"my ""own"" one",0.5,1.0,0.25,7\n1,1,hb,0.5,2.0,,8',
    "R's write.table":
      '"scheme" "weight" "seed" "hitRatio" "mine"\n"1" "my \\"own\\" one" 0.5 1 0.25 7\n"2" "hb" 0.5 2 NA 8',
    "R's write.table, with tabs":
      'scheme\tweight\tseed\thitRatio\tmine\n1\tmy "own" one\t0.5\t1\t0.25\t7\n2\thb\t0.5\t2\tNA\t8',
    "R's write.csv2, saved twice":
      '"";"X";"scheme";"weight";"seed";"hitRatio";"mine"\n"1";1;"my ""own"" one";0,5;1;0,25;7\n"2";2;"hb";0,5;2;NA;8',
    "Excel, with a metric first":
      'hitRatio,seed,scheme,weight,mine,,\r\n2.5E-01,1,"my ""own"" one",0.5,7,,\r\n#N/A,2,hb,0.5,8,,\r\n,,,,,,',
  };

  test.each(Object.entries(tables))("from %s", (_, text) => {
    expect(readResults(scratchFile(text)).map(Object.entries)).toEqual(rows.map(Object.entries));
    survivesDamage(text, readResultTable);
  });

  test.each([
    ["seed,scheme,hitRatio\n1,hb,0.1\n1,nc,0.2", "scheme seed hitRatio"],
    ["scheme,seed,hitRatio,note\nhb,1,0.1,slow\nnc,1,0.2,quick", "scheme seed hitRatio note"],
    ["lifetime,seed,hitRatio\n5,1,0.1\n5,2,0.2", "lifetime seed hitRatio"],
  ])("%j has the columns %s", (text, columns) => {
    expect(Object.keys(readResults(scratchFile(text))[0]).join(" ")).toBe(columns);
  });
});

test("text is decoded alike wherever a read of the file ends", () => {
  const path = scratchFile("");
  fc.assert(
    fc.property(
      fc.nat(12),
      fc.string({ unit: fc.constantFrom("é", "李", "😀", "a"), minLength: 4 }),
      (shift, word) => {
        const padding = "x".repeat(65_536 - shift);
        writeFileSync(
          path,
          Buffer.concat([Buffer.from(padding + word), Buffer.from([0xe9, 0x80, 0x21])]),
        );
        expect([...readLines(path)][0].slice(padding.length)).toBe(`${word}é€!`);
      },
    ),
  );
});

// Last, since the parameters stay defined.
test("a plug-in's own timeScale, lengthScale and presence do not change how a trace is read", () => {
  const traced = {
    mobilityTrace: scratchFile("time,node,x,y\n0,a,0,0\n50,a,900,0"),
    duration: 50,
    queryInterval: 1,
  };
  const plain = simulate(traced);
  withWarnings(() =>
    defineScheme({
      name: "older",
      extends: "hb",
      parameters: { timeScale: 9, lengthScale: 7, presence: 0.5 },
    }),
  );
  expect(simulate({ ...traced, scheme: "older" })).toMatchObject({
    ...plain,
    scenario: { timeScale: 9, lengthScale: 7, presence: 0.5 },
  });
});
