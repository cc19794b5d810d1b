import { formatCell, toGrid } from "../../analysis/format.js";
import { partLabel } from "../../plot/labels.js";
import { sequenceChart } from "../../plot/story-figure.js";
import { button, byId, element } from "./dom.js";
import type { Report, RequestId, Telling } from "./duel.js";
import { drawFigures } from "./page-figures.js";
import { linesOf, METRIC_ROWS, outcomeOf } from "./playground-words.js";
import { DURATION, SIDES } from "./settings.js";
import type { Reply } from "./worker.js";

const MOST_ROWS = 60;

const rowOf = (tag: string, cells: readonly (Node | string)[]): HTMLElement =>
  element("tr", ...cells.map((cell) => element(tag, cell)));

function fill(
  table: HTMLElement,
  header: readonly string[],
  rows: readonly HTMLElement[],
): HTMLElement {
  table.replaceChildren(element("thead", rowOf("th", header)), element("tbody", ...rows));
  return table;
}

const labelsOf = ({ sides }: Report): string[] =>
  sides.map(({ scenario }) => partLabel(scenario.scheme) as string);

const sectionFor = (side: number, ...parts: Node[]): HTMLElement =>
  Object.assign(element("section", ...parts), { className: `of-${SIDES[side]}` });

export function showReport(report: Report): void {
  const { time, sides } = report;
  byId<HTMLProgressElement>("progress").value = time / DURATION;
  byId("time").textContent = `${time.toFixed(time < DURATION ? 1 : 0)} of ${DURATION} s`;
  sides.forEach(({ moment }, side) => {
    const roles = [...new Set(moment.roles.filter(Boolean))].sort().join(", ");
    const legend = document.querySelector(`#side-${SIDES[side]} .roles`) as HTMLElement;
    legend.textContent = roles && `Filled: ${roles}`;
  });
  const rows = METRIC_ROWS.map(({ name, label, format }) => {
    const cells = sides.map((side) => {
      const value = side.metrics[name];
      const cell = element("td", value === null ? formatCell(value) : format(value));
      Object.assign(cell.dataset, { metric: name, value: String(value) });
      return cell;
    });
    return element("tr", element("th", label), ...cells);
  });
  fill(byId("metrics"), ["Metric", ...labelsOf(report)], rows);
}

export function showRequests(report: Report, choose: (id: RequestId) => void): void {
  const rows = report.requests.map(({ id, records }) => {
    const name = button(`Node ${id.node}, item ${records[0].item}`, () => choose(id));
    return rowOf("td", [name, ...records.map(outcomeOf)]);
  });
  fill(byId("requests"), ["Request", ...labelsOf(report)], rows);
}

export function showNode({ id, sides }: NonNullable<Reply["node"]>, report: Report): void {
  const sections = sides.map(({ role, tables }, side) => {
    const parts = tables.flatMap(({ name, rows }) => {
      const { header, body } = toGrid(rows.slice(0, MOST_ROWS));
      const count =
        rows.length > MOST_ROWS ? `the first ${MOST_ROWS} of ${rows.length}` : rows.length;
      const table = fill(
        element("table"),
        header,
        body.map((cells) => rowOf("td", cells)),
      );
      return [element("h3", `${name} (${count || "empty"})`), ...(rows.length > 0 ? [table] : [])];
    });
    const heading = `Node ${id} under ${labelsOf(report)[side]}${role ? `: ${role}` : ""}`;
    return sectionFor(side, element("h2", heading), ...parts);
  });
  byId("nodes-shown").replaceChildren(...sections);
}

/** Both outcomes come first, so that they can be compared without scrolling. */
export function showTelling(telling: Telling, report: Report): void {
  const labels = labelsOf(report);
  const { node, item } = telling[0].story.request;
  const outcomes = telling.map(({ story }, side) => `${labels[side]}: ${outcomeOf(story.request)}`);
  const sections = telling.map(({ story }, side) => {
    const chart = Object.assign(element("script"), {
      type: "application/json",
      text: JSON.stringify(sequenceChart(story, outcomes[side])),
    });
    const frame = Object.assign(element("figure", chart), {
      tabIndex: 0,
      ariaLabel: "The request's messages over time. The table above tells the same story.",
    });
    const words = fill(
      element("table"),
      ["ms", "What happens"],
      linesOf(story).map(({ ms, what }) => rowOf("td", [ms.toFixed(1), what])),
    );
    return sectionFor(side, element("h3", `Under ${labels[side]}`), words, frame);
  });
  byId("stories").replaceChildren(
    element("h2", `Node ${node}, item ${item}`),
    element("ul", ...outcomes.map((outcome) => element("li", outcome))),
    ...sections,
  );
  void drawFigures();
}
