import { escapeHtml } from "../files/layout.js";
import type { Marks } from "./marks.js";

const STYLE =
  ":root{color-scheme:light dark}body{font:16px/1.5 system-ui,sans-serif;max-width:46rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}pre{white-space:pre-wrap;background:#8882;padding:.6rem}h3{margin-bottom:.2rem}";

const tag = (name: string, text: string): string =>
  text ? `<${name}>${escapeHtml(text)}</${name}>\n` : "";
export const paragraph = (text: string): string =>
  text ? `<p>${escapeHtml(text).replace(/\r?\n/g, "<br>")}</p>` : "";
const section = (heading: string, parts: readonly string[]): string =>
  parts.length > 0 ? tag("h2", heading) + parts.join("") : "";

export function summaryOf({ grade, written, total, maxTotal, unmarked }: Marks): string {
  const tests = `${grade.points} of ${grade.maxPoints} points from the tests.`;
  if (written.length === 0) return tests;
  const pending = unmarked > 0 ? ` Written answers still to be marked: ${unmarked}.` : "";
  return `${total} of ${maxTotal} points in all, with ${tests}${pending}`;
}

export function feedbackPage(title: string, marks: Marks): string {
  const { student, team, grade, written } = marks;
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n',
    tag("title", `${title}: ${student}`),
    `<style>${STYLE}</style>\n<main>\n`,
    tag("h1", `${title}: ${student}`),
    tag("p", team === undefined ? "" : `For the work of ${team}.`),
    tag("p", summaryOf(marks)),
    section(
      "Notes",
      grade.notes.map((note) => tag("p", note)),
    ),
    section(
      "Tests",
      grade.tests.map(
        ({ id, points, maxPoints, message }) =>
          tag("h3", `${message ? "✗" : "✓"} ${id}: ${points} of ${maxPoints}`) +
          tag("pre", message),
      ),
    ),
    section(
      "Errors in other cells",
      grade.errors.map(({ cell, message }) => tag("h3", cell) + tag("pre", message)),
    ),
    section(
      "Written answers",
      written.map(
        ({ id, points, maxPoints, answer, comment }) =>
          tag(
            "h3",
            `${id}: ${points === null ? "not yet marked, up to" : `${points} of`} ${maxPoints}`,
          ) +
          tag("pre", answer || "(not answered)") +
          paragraph(comment && `Your teacher: ${comment}`),
      ),
    ),
    "</main>\n",
  ].join("");
}
