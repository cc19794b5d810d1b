import type { CellCode, CellFault } from "../../course/cell-runner.js";
import type { Notebook } from "../../jupyter/cells.js";
import type { Bundle } from "../../project/screen.js";

/** What a page whose cells can be run holds for its script. */
export interface WorkbookData {
  /** As it is handed out. */
  readonly notebook: Notebook;
  readonly fileName: string;
  /** The names that the student is asked to declare. */
  readonly answers: readonly string[];
  /** For `showSource`, by topic. */
  readonly excerpts: Readonly<Record<string, string>>;
}

/** From the page to its worker. What cells other than those of `after` have declared is forgotten first. */
export interface CellOrder extends Pick<WorkbookData, "answers" | "excerpts"> {
  readonly key: string;
  readonly cell: CellCode;
  readonly after: readonly string[];
}

export type CellReply =
  | { declares: readonly string[] }
  | { output: Bundle }
  | { progress: string }
  | { ended: true; fault?: CellFault };
