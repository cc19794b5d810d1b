import { basename } from "node:path";
import { InputError, within } from "../../base/errors.js";
import type { MobilityTrace } from "../../scenario/traces.js";
import { filesIn } from "../folder.js";
import { Notes } from "../notes.js";
import { textChunks } from "../text.js";
import { assemble } from "./assemble.js";
import { columnOf } from "./columns.js";
import { CONTACT_EVENT } from "./contacts.js";
import { readWithDoubt } from "./doubts.js";
import { readFolder } from "./mobility-folder.js";
import { TableReader } from "./mobility-table.js";
import { NS2_LINE, readNs2 } from "./ns2.js";
import { readNumberLines } from "./number-lines.js";
import type { ReadOptions } from "./options.js";
import type { Movements } from "./waypoints.js";
import { readXml, XML_START } from "./xml.js";

const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_LINES = 12;
const WKT = /^\s*"?(MULTI)?POINT ?\([^)]*\)"?\s*$|(^|[\s;,|"])(MULTI)?(LINESTRING|POLYGON) ?\(/;

/** By characters and not by lines, since a large XML file may be one line. */
function openingOf(path: string): string[] {
  let text = "";
  for (const chunk of textChunks(path)) {
    text += chunk;
    if (text.length >= SAMPLE_CHARACTERS) break;
  }
  return text.split(/\r\n?|\n/);
}

const namesPlaces = (text: string): boolean =>
  /(^|[\s;,|"])polyline($|[\s;,|"])/i.test(text) ||
  (["x", "latitude"] as const).some(
    (role) => columnOf(text.slice(0, 10_000).split(/[\s;,|"]+/), role) !== undefined,
  );

/** The kind of file that the first lines show; undefined if they do not. */
export function announcedFormat(path: string): "xml" | "ns-2" | "table" | "3D" | undefined {
  const lines = openingOf(path);
  const sample = lines.filter((text) => !/^[\s;,]*(#|$)/.test(text)).slice(0, SAMPLE_LINES);
  if (XML_START.test(sample[0] ?? "")) return "xml";
  if (sample.some((text) => NS2_LINE.test(text))) return "ns-2";
  const contact = sample.find((text) => CONTACT_EVENT.test(text));
  if (contact)
    throw new InputError(
      `line ${lines.indexOf(contact) + 1}: It is a contact trace. Contacts say who met whom and have no positions, which mobilityTrace needs.`,
    );
  if (sample.some(namesPlaces) || /^Geolife/i.test(lines[0])) return "table";
  const shape = sample.find((text) => WKT.test(text));
  if (shape)
    throw new InputError(
      `line ${lines.indexOf(shape) + 1}: It is a WKT map, which has roads or places but no times. Let the ONE or SUMO move nodes over it, and give their output as mobilityTrace.`,
    );
  return lines.some((text) => /^#\s*3D\s*$/i.test(text)) ? "3D" : undefined;
}

function readTable(path: string, options: ReadOptions, notes: Notes): Movements {
  const reader = new TableReader([path], options, notes);
  return reader.gather(() => reader.read(path, basename(path).replace(/(\.\w+)+$/, ""), false));
}

function readMovements(path: string, options: ReadOptions, notes: Notes): Movements {
  const names = filesIn(path);
  if (names) return readFolder(path, names, options, notes);
  const format = announcedFormat(path);
  if (format === "xml") return readXml(path, options, notes);
  if (format === "ns-2") return readNs2(path, notes);
  const isTable = format === "table" || options.columns;
  return (
    (!isTable && readNumberLines(path, format === "3D", notes)) || readTable(path, options, notes)
  );
}

/** Reads a mobility trace, whose format is told by its content. */
export function readMobilityTrace(path: string, options: ReadOptions = {}): MobilityTrace {
  const read = (tried: ReadOptions): MobilityTrace => {
    const notes = new Notes(path);
    return assemble(readMovements(path, tried, notes), tried, notes);
  };
  return within(path, () => readWithDoubt(path, options, read));
}
