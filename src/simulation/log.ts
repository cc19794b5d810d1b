import { InputError } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import { type LoggedMessage, type LoggedRequest, observe } from "./observe.js";
import { runWorld } from "./simulate.js";

export interface RunLog {
  messages: LoggedMessage[];
  requests: LoggedRequest[];
  /** The items in each node's cache at the end. */
  caches: number[][];
}

const MAX_MESSAGES = 2_000_000;

/** Runs a scenario and keeps every transmission and request, warm-up included. */
export function logRun(scenario: Scenario): RunLog {
  const messages: LoggedMessage[] = [];
  const requests: LoggedRequest[] = [];
  const message = (logged: LoggedMessage): void => {
    if (messages.push(logged) <= MAX_MESSAGES) return;
    throw new InputError(`A log holds at most ${MAX_MESSAGES} messages. Lower duration or nodes.`);
  };
  const { world } = runWorld(scenario, (fresh) =>
    observe(fresh, { message, request: (logged) => requests.push(logged) }),
  );
  return { messages, requests: requests.sort((a, b) => a.time - b.time), caches: world.holdings() };
}
