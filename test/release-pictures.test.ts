import { join } from "node:path";
import { expect, test } from "vitest";
import { withoutPictures } from "../src/course/local-files.js";
import { isUntouchedCopy, plannedCopies } from "../src/course/release.js";
import { sourceOf } from "../src/jupyter/cells.js";
import { workbook } from "../src/site/workbook-page.js";
import { scratch } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";
import { withWarnings } from "./support/warnings.js";
import { answer, prose } from "./support/workbook.js";

const FILES = {
  "img/net.png": "net",
  "img/my map (2).png": "map",
  "img/net.svg": "<svg/>",
  "img/secret.png": "secret",
  "data.csv": "",
};

function released(...cells) {
  const folder = scratch({ ...FILES, "hw.ipynb": notebookWith([...cells, answer("a")]) });
  const { result, warnings } = withWarnings(() =>
    plannedCopies([join(folder, "hw.ipynb")], join(folder, "out")),
  );
  const [copy] = result.values();
  const { body } = workbook(copy, "hw.ipynb", () => undefined);
  const shown = Array.from(body.matchAll(/<img src="data:image[^,]*,([^"]*)"/g), ([, text]) =>
    atob(text),
  );
  return { copy, shown, warnings };
}

test.each([
  ["![A net](img/net.png)", "net"],
  ['![A [small] net](./img/net.png "Title")', "net"],
  ["[![A net](img/net.png)](https://example.org)", "net"],
  ["![A net][n]\n\n[N]: img/net.png", "net"],
  ['<img width="300" src="img/net.png" alt="A net">', "net"],
  ["For $5, `see` ![it](img/net.png?raw=true), or pay $6.", "net"],
  ["![A map](<img/my map (2).png>)", "map"],
  ["![A map](img/my%20map%20(2).png)", "map"],
])("%j is embedded in the notebook and in the page", (text, content) => {
  const { copy, shown, warnings } = released(prose(text));
  const [[name, forms]] = Object.entries(copy.cells[0].attachments);
  expect(sourceOf(copy.cells[0])).toContain(`attachment:${name}`);
  expect([Object.values(forms).map(atob), shown, warnings]).toEqual([[content], [content], []]);
  expect(isUntouchedCopy(copy)).toBe(true);
  expect(withoutPictures(sourceOf(copy.cells[0]))).toBe(withoutPictures(text));
});

test.each(["![](img/net.svg)", "<img src='img/net.svg'>"])(
  "%j goes into the text, where JupyterLab shows it",
  (text) => {
    const { copy, shown } = released(prose(text));
    const embedded = text.replace("img/net.svg", `data:image/svg+xml;base64,${btoa("<svg/>")}`);
    expect([sourceOf(copy.cells[0]), shown]).toEqual([embedded, ["<svg/>"]]);
  },
);

test("pictures that were pasted into cells under one name each show", () => {
  const pasted = (content) => ({
    ...prose("![](attachment:image.png)"),
    attachments: { "image.png": { "image/png": btoa(content) } },
  });
  expect(released(pasted("one"), pasted("two"))).toMatchObject({
    shown: ["one", "two"],
    warnings: [],
  });
});

test.each([
  ["![](img/gone.png)", "img/gone.png is left out: there is no such file"],
  ["![](data.csv)", "data.csv is left out: it is not a PNG"],
  ["![](attachment:gone.png)", "no such attachment"],
  ["![](https://example.org/a.png)", "loads nothing from the web"],
  ["[The data](data.csv)", "The link to data.csv leads nowhere"],
  ["[The data][d]\n\n[d]: data.csv", "The link to data.csv leads nowhere"],
  ['<a href="hw.ipynb">The source</a>', "The link to hw.ipynb leads nowhere"],
])("%j gets a warning", (text, words) => {
  const { copy, warnings } = released(prose(text));
  expect(warnings).toEqual([expect.stringContaining(words)]);
  expect([warnings[0], sourceOf(copy.cells[0])]).toEqual([
    expect.stringContaining("hw.ipynb, cell 1: "),
    text,
  ]);
});

test("code, mathematics, links that work and a solution's picture are left alone", () => {
  const text =
    "`![](img/net.png)` $a[i](x)$ [web](https://example.org) [up](#top)\n```\n\n[a](b)\n```";
  const solution = "BEGIN SOLUTION\n![](img/secret.png)\nEND SOLUTION";
  const written = cellOf({ solution: true, grade: true, points: 1 }, "w", solution, {
    cell_type: "markdown",
  });
  const { copy, warnings } = released(prose(text), written);
  expect([sourceOf(copy.cells[0]), warnings]).toEqual([text, []]);
  expect(JSON.stringify(copy)).not.toContain("attachment");
});
