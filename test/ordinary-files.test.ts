// Ordinary files raise no false doubt, and an odd first row or a stray word does not decide what a file is.
import { describe, expect, test } from "vitest";
import { readRequestTrace } from "../src/files/traces/request-trace.js";
import { inspectFile } from "../src/index.js";
import { scratch, scratchFile } from "./support/command.js";
import { withWarnings } from "./support/warnings.js";

const inspect = (path, keys?) => withWarnings(() => inspectFile(path, keys)).result;
const table = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, at) => row(at))].join("\n");
const inspectTable = (header, count, row, keys?) =>
  inspect(scratchFile(table(header, count, row)), keys);

describe("tracks", () => {
  test.each([
    ["GPS with times in minutes", "taxi,time,lon,lat", (at) => `a,${60 * (at >> 2)},8,${at / 1e3}`],
    [
      "the same, newest first",
      "taxi,time,lon,lat",
      (at) => `a,${600 - 60 * (at >> 2)},8,${at / 1e3}`,
    ],
    ["ten fixes a second", "id,time,x,y", (at) => `a,${Math.floor(at / 10)},${3 * at},0`],
    ["an airliner in the north", "id,time,lon,lat", (at) => `a,${10 * at},${0.04 * at},56`],
  ])("%s is one node", (_, header, row) => {
    expect(inspectTable(header, 40, row)).toMatchObject({ nodes: 1, warnings: [] });
  });

  test("two cars side by side are not one car with a coarse clock", () => {
    const row = (at) => `7,${at % 2},${at >> 1},${30 * (at >> 1)},${4 * (at % 2)}`;
    expect(inspectTable("id,bus,time,x,y", 20, row).columns.node).toBe("bus");
  });

  test("many sensors and one mule are as many nodes", () => {
    const row = (at) => `${Math.min(at, 30)},${at},${5 * at},0`;
    expect(inspectTable("id,time,x,y", 50, row).nodes).toBe(31);
  });

  test("a heading's unit is not doubted", () => {
    const row = (at) => `${60 * at},a,${500 + 20 * at},500`;
    expect(inspectTable("time,node,x_cm,y_cm", 4, row).warnings).toEqual([]);
  });

  test.each([
    ["in turns", (at) => [at % 3, 20 * at]],
    ["one after another", (at) => [Math.floor(at / 50), 60 * (at % 50) + Math.floor(at / 50) * 20]],
  ])("a folder of days that list their taxis %s has a node for each taxi", (_, whoAndWhen) => {
    const day = (start) =>
      table("id,time,lon,lat", 150, (at) => {
        const [who, time] = whoAndWhen(at);
        return `${who},${start + time},8,${40 + who / 100}`;
      });
    const folder = scratch({ "monday.csv": day(0), "tuesday.csv": day(86_400) });
    expect(inspect(folder)).toMatchObject({ nodes: 3, columns: { node: "id" } });
  });

  test.each([
    ["a counter that starts afresh each day", (at) => at % 10],
    ["a trip's number", (at) => Math.floor(at / 10)],
  ])("%s leaves a file one node", (_, idOf) => {
    const fixes = table("id,time,x,y", 30, (at) => `${idOf(at)},${at},${9 * at},0`);
    expect(inspect(scratch({ "ann.csv": fixes, "bo.csv": fixes }))).toMatchObject({
      nodes: 2,
      warnings: [],
    });
  });

  test("one tie does not excuse the leaps between distant taxis", () => {
    const row = (at) => `${at || 1},8,${40 + (at % 3) / 10}`;
    expect(() => inspectTable("time,lon,lat", 30, row)).toThrow(/several places/);
  });
});

describe("in place of a row counter", () => {
  test.each([
    ["id,time,x,y,driver,status_code", { node: "driver" }],
    ["id,time,x,y,person,zone_id", { node: "person" }],
    ["id,time,x,y,unit_no,vehicleTypeId", { node: "unit_no" }],
    ["id,time,user,a,path,status_code", { item: "path" }],
    ["id,time,user,a,video,category_id", { item: "video" }],
    ["id,time,user,a,track_id,artist_id", { item: "track_id" }],
  ])("%s gives %j", (header, columns) => {
    const row = (at) => `${at},${at},${9 * (at % 4)},0,k${at % 3},${at % 2}`;
    expect(inspectTable(header, 12, row).columns).toMatchObject(columns);
  });

  test("a flag is no node, and a kind of item is no item", () => {
    const row = (at) => `${at},${at},${9 * (at % 4)},0,${at % 2}`;
    for (const header of ["id,time,x,y,valid", "id,time,user,size,category_id"])
      expect(() => inspectTable(header, 12, row)).toThrow(/Name the right column with/);
  });

  test("a row that was saved twice hides nothing", () => {
    const row = (at) => `${at || 1},${at},u,${at % 5}`;
    expect(inspectTable("id,time,user,clip_id", 100, row).items).toBe(5);
  });

  test.each(["op", "op_code", "status"])("a scan keeps its ids beside %s", (heading) => {
    const row = (at) => `${at},u,${100 + at},${at % 2}`;
    expect(inspectTable(`time,user,id,${heading}`, 9, row)).toMatchObject({
      items: 9,
      warnings: [],
    });
  });

  test("requests with no client are for one cache", () => {
    const path = scratchFile(table("id,time,url", 9, (at) => `${at},${at},/${at % 3}`));
    expect(inspect(path)).toMatchObject({ items: 3, nodes: undefined });
    expect(() => readRequestTrace(path)).toThrow(/no node asks twice.*coopcache replay/);
  });
});

test.each([
  ["", (at) => `h - - [01/Jul/1995:00:00:0${at} -0400] "GET /js/polyline.js HTTP/1.0" 200 5`],
  ["", (at) => `h - - [01/Jul/1995:00:00:0${at} -0400] "GET /?in=POLYGON((1,2)) HTTP/1.0" 200 5`],
  ["time,url", (at) => `${at},/docs/polyline`],
  ["time,user,item", (at) => `${at},u,${"xy"[at % 2]}`],
  ["time,user,key,lat", (at) => `${at},u,k,0.3`],
])("requests that seem to speak of places are requests: %#", (header, row) => {
  expect(inspectTable(header, 4, row).requests).toBe(4);
});

describe("a gap in the first row", () => {
  test("does not lose the dates", () => {
    const row = (at) => `2020-01-0${at + 1},${at ? "08:00:00" : "NA"},u,p`;
    expect(inspectTable("date,time,user,item", 5, row).span).toEqual([0, 3 * 86_400]);
  });

  test("does not lose the times", () => {
    const row = (at) => `${at ? `2020-01-01 08:00:0${at}` : "NA"},u,p`;
    expect(inspectTable("datetime,user,item", 5, row).span).toEqual([0, 3]);
  });

  test("does not hide a column of points", () => {
    const row = (at) => `a,${60 * at},${at ? `POINT(8 40.00${at})` : ""}`;
    const keys = { mobilityColumns: { longitude: 3, latitude: 4 } };
    expect(inspectTable("taxi,time,geom", 5, row, keys).span).toEqual([60, 240]);
  });
});

test.each(["NA", "NaN", "NULL"])("a size of %s is no size", (size) => {
  const row = (at) => `${at},u,p,${at % 2 ? size : 100}`;
  expect(inspectTable("time,user,item,size", 8, row)).toMatchObject({ requests: 8, skipped: [] });
});
