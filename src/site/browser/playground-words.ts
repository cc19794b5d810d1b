// The playground's words. It has one for each way in which a request can end, and uses it everywhere.
import { formatCell } from "../../analysis/format.js";
import { ending, milliseconds, type StoryLine, storyLines } from "../../plot/story-words.js";
import type { LoggedRequest } from "../../plugins/meter.js";
import { type MetricName, metrics } from "../../simulation/metrics.js";
import type { Story } from "../../simulation/story.js";

export const OUTCOMES: Record<LoggedRequest["outcome"], string> = {
  local: "local hit",
  remote: "remote hit",
  server: "miss",
  failed: "failed",
};

export const outcomeOf = ({ outcome, delay }: LoggedRequest): string =>
  `${OUTCOMES[outcome]}, ${milliseconds(delay)}`;

/** The library's story speaks of any source. Here that is always the server. */
export function linesOf(story: Story): StoryLine[] {
  const { outcome, hops } = story.request;
  const miss = `The data has come over ${hops} hop${hops === 1 ? "" : "s"} from the server: a miss.`;
  return storyLines(story).map(({ ms, what }) => ({
    ms,
    what:
      outcome === "server" && what === ending(story)
        ? miss
        : what.replace("the source", "the server"),
  }));
}

interface MetricRow {
  readonly name: MetricName;
  readonly label: string;
  readonly format: (value: number) => string;
}

const share = (value: number): string => `${(100 * value).toFixed(1)}%`;

const row = (
  name: MetricName,
  format = (value: number): string => formatCell(value, 4),
  label = metrics[name].label,
): MetricRow => ({ name, label, format });

export const METRIC_ROWS = [
  row("requests"),
  row("hitRatio", share),
  row("localHitRatio", share),
  row("successRatio", share),
  row("meanDelay", milliseconds, "Mean delay"),
  row("meanSearchDelay", milliseconds, "Search time of a miss"),
  row("meanHops"),
  row("overhead"),
  row("energy"),
  row("evictions"),
  row("expirations"),
];
