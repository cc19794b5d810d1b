import { formatNumber } from "../analysis/format.js";
import { InputError, quote } from "../base/errors.js";
import { checked } from "../base/warnings.js";
import { type Hop, type RunLog, requireLog } from "../simulation/log.js";
import { rewind } from "../simulation/moment.js";
import { type RequestChoice, type Story, storyOf } from "../simulation/story.js";
import { type Figure, plainText } from "./figure.js";
import { checkMapOptions, layoutFor, MAP_OPTIONS, requireWithinRun } from "./network-figure.js";
import { type MapOptions, mapTraces, rolesIn } from "./network-map.js";
import { MOST_HOPS } from "./story-words.js";

export interface NetworkAnimationOptions extends MapOptions {
  /** Seconds into the run. By default, all of it. */
  from?: number;
  to?: number;
  /** How many pictures to spread over that time. The default is 30. */
  frames?: number;
  /** In place of those three: follows one request, with a picture for each transmission. */
  request?: RequestChoice;
}

interface Shot {
  readonly time: number;
  readonly label: string;
  readonly onAir: readonly Hop[];
}

const MOST_FRAMES = 500;
export const CONTROLS_HEIGHT = 78;
const CONTROLS_WIDTH = 440;

function evenShots(
  log: RunLog,
  { from = 0, to = log.scenario.duration, frames = 30 }: NetworkAnimationOptions,
): Shot[] {
  requireWithinRun(log, "from", from);
  requireWithinRun(log, "to", to);
  if (to <= from) throw new InputError(`to must be later than from (${from}), not ${to}.`);
  if (!(Number.isInteger(frames) && frames >= 2 && frames <= MOST_FRAMES))
    throw new InputError(
      `frames must be a whole number from 2 to ${MOST_FRAMES}, not ${quote(frames)}.`,
    );
  return Array.from({ length: frames }, (_, index) => {
    const time = from + ((to - from) * index) / (frames - 1);
    return { time, label: `${formatNumber(time, 4)} s`, onAir: [] };
  });
}

function storyShots({ request, hops }: Story): Shot[] {
  const shot = (time: number, what: string, onAir: readonly Hop[]): Shot => ({
    time,
    label: `${(1000 * (time - request.time)).toFixed(1)} ms: ${what}`,
    onAir,
  });
  const end = request.time + request.delay;
  const during = hops.filter(({ message }) => message.start <= end);
  return [
    ...during.slice(0, MOST_HOPS).map((hop) => shot(hop.message.start, hop.message.message, [hop])),
    // A hair later, so that rounding cannot put the end before the copy is stored.
    shot(end + 1e-9, request.outcome === "failed" ? "failed" : `${request.outcome} hit`, during),
  ];
}

function controls(shots: readonly Shot[], duration: number, layout: Figure["layout"]): object {
  const { l, r, t, b } = layout.margin as Record<string, number>;
  const y = -48 / (layout.height - t - b);
  // Under a narrow map they reach into its margins, or the buttons would cover the slider.
  const span = Math.max(1, CONTROLS_WIDTH / (layout.width - l - r));
  const left = (1 - span) / 2;
  const at = (pace: number): object => ({
    mode: "immediate",
    frame: { duration: pace, redraw: true },
    transition: { duration: 0 },
  });
  const buttons = [
    { label: "Play", method: "animate", args: [null, { ...at(duration), fromcurrent: true }] },
    { label: "Pause", method: "animate", args: [[null], at(0)] },
  ];
  const steps = shots.map(({ label }, index) => ({
    label: plainText(label),
    method: "animate",
    args: [[String(index)], at(0)],
  }));
  return {
    updatemenus: [
      {
        type: "buttons",
        direction: "left",
        showactive: false,
        buttons,
        x: left,
        xanchor: "left",
        y,
        yanchor: "top",
        pad: { t: 14 },
      },
    ],
    // The steps' own labels would crowd each other, so only the current one shows.
    sliders: [
      {
        steps,
        active: shots.length - 1,
        x: left + 0.3 * span,
        len: 0.7 * span,
        y,
        yanchor: "top",
        ticklen: 0,
        minorticklen: 0,
        font: { color: "rgba(0,0,0,0)", size: 1 },
        currentvalue: { font: { size: 12, color: "#222222" }, offset: 4 },
      },
    ],
  };
}

/**
 * The network over time, with a play button and a slider. Viewers without Plotly show its last picture.
 *
 * @example networkAnimation(logRun({ scheme: "vc", duration: 600 }), { item: 0 })
 */
export function networkAnimation(log: RunLog, options: NetworkAnimationOptions = {}): Figure {
  checked("networkAnimation", options, [...MAP_OPTIONS, "from", "to", "frames", "request"]);
  requireLog(log);
  const { scenario } = log;
  checkMapOptions(scenario, options);
  const story = "request" in options ? storyOf(log, options.request) : undefined;
  const shots = story ? storyShots(story) : evenShots(log, options);
  const shown = story ? { item: story.request.item, ...options } : options;
  const momentAt = rewind(log);
  const moments = shots.map(({ time }) => momentAt(time, shown.item));
  const roles = rolesIn(moments);
  const pictures = moments.map((moment, index) =>
    mapTraces(
      moment,
      scenario,
      shown,
      roles,
      story && { requester: story.request.node, onAir: shots[index].onAir },
    ),
  );

  const layout = layoutFor(moments, scenario, shown);
  const margin = layout.margin as { b: number };
  return {
    data: pictures[pictures.length - 1],
    layout: {
      ...layout,
      height: layout.height + CONTROLS_HEIGHT,
      margin: { ...margin, b: margin.b + CONTROLS_HEIGHT, autoexpand: false },
      ...controls(shots, story ? 700 : 250, layout),
    },
    frames: pictures.map((data, index) => ({
      name: String(index),
      data: data.map(({ x, y, text }) => ({ x, y, text })),
    })),
  };
}
