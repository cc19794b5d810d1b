import { display, inTurn } from "./display.js";
import { figureBundle } from "./figure-bundle.js";
import { type Bundle, richFormOn, type ShowOptions, showOn } from "./screen.js";
import { hasLeftRecord } from "./trials.js";

export type { ShowOptions };

const kernel = { display, figureBundle, hasLeftRecord };

export const richForm = (value: unknown): Promise<Bundle | undefined> => richFormOn(kernel, value);

/**
 * Shows a figure, a data frame, a list of rows, one object's values, or a string of Markdown.
 * Outside a notebook it prints text.
 */
export function show(value: object | string, options: ShowOptions = {}): Promise<void> {
  // What is promised may itself be waiting for a turn.
  if (value instanceof Promise) return value.then((result) => show(result, options));
  return inTurn(() => showOn(kernel, value, options));
}
