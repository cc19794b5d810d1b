// Plays, pauses and steps the playground's two runs. The simulator itself is in a worker.
import type { Scenario } from "../../scenario/keys.js";
import { byId, complain, wantsStillness, workerAddress } from "./dom.js";
import type { Report, RequestId, Telling } from "./duel.js";
import { MapView } from "./map-view.js";
import { favour, present, turnTo } from "./playground-stage.js";
import { showNode, showReport, showRequests, showTelling } from "./playground-view.js";
import { DURATION, SIDES } from "./settings.js";
import type { Order, Reply } from "./worker.js";

declare const WORKER_SOURCE: string;

const ADDRESS = workerAddress(WORKER_SOURCE);
/** Milliseconds between pictures. */
const PACE = 80;
const LONGEST_GAP = 400;
const SKIPPING_STRIDE = 100;
/** The list of requests is renewed only this often, and not while it is in use, so that it can be read. */
const LIST_MS = 3000;

type State = "playing" | "paused" | "skipping" | "finished";

export class Player {
  state: State = "playing";
  private readonly worker = new Worker(ADDRESS);
  private maps: MapView[] = [];
  private latest: Report | undefined;
  private node: number | undefined;
  private isWaiting = false;
  private timer: number | undefined;
  private listedAt: number | undefined;
  private tickedAt = 0;

  constructor(scenarios: Scenario[]) {
    for (const id of ["stories", "requests", "nodes-shown"]) byId(id).replaceChildren();
    turnTo("metrics");
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = ({ message }) => complain(`The run stopped: ${message}`);
    this.advance({ start: scenarios, advanceTo: 0 });
    this.enter(wantsStillness() ? "paused" : "playing");
  }

  enter(state: State): void {
    if (this.state === "finished") return;
    this.state = state;
    document.body.dataset.state = state;
    const isMoving = state === "playing" || state === "skipping";
    byId("play").textContent = isMoving ? "Pause" : "Play";
    for (const id of ["step", "finish"]) byId(id).disabled = state === "finished";
    for (const map of this.maps) map.setPaused(state === "paused");
    clearTimeout(this.timer);
    if (isMoving) this.timer = window.setTimeout(() => this.tick(), state === "playing" ? PACE : 0);
  }

  step(): void {
    this.enter("paused");
    this.advance({ step: true });
    present("stories");
  }

  skip(): void {
    this.enter("skipping");
    present("metrics");
  }

  end(): void {
    clearTimeout(this.timer);
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private get speed(): number {
    return Number(byId("speed").value);
  }

  private tick(): void {
    if (this.isWaiting || this.latest === undefined) return;
    // By the clock, so that a slow machine shows fewer pictures and keeps the speed.
    const passed = Math.min(LONGEST_GAP, performance.now() - this.tickedAt);
    this.tickedAt = performance.now();
    const stride = this.state === "skipping" ? SKIPPING_STRIDE : (this.speed * passed) / 1000;
    this.advance({ advanceTo: this.latest.time + stride });
  }

  private advance(order: Order): void {
    this.isWaiting = true;
    this.order(order);
  }

  private order(order: Order): void {
    this.worker.postMessage({ ...order, node: this.node });
  }

  private look(node: number, side: number): void {
    this.node = node;
    for (const map of this.maps) map.mark(node);
    this.order({});
    favour(side);
    present("node");
  }

  private tell(id: RequestId): void {
    this.enter("paused");
    this.order({ tell: id });
    present("stories");
    // The button that had the focus is hidden.
    byId("panel").focus({ preventScroll: true });
  }

  private receive({ report, telling, node }: Reply): void {
    if (report) this.show(report);
    const latest = this.latest as Report;
    if (node) showNode(node, latest);
    if (telling) this.trace(telling, latest);
  }

  private show(report: Report): void {
    const from = this.latest?.time ?? 0;
    this.latest = report;
    this.isWaiting = false;
    report.sides.forEach(({ scenario, moment, flights, ended }, side) => {
      const frame = document.querySelector(`#side-${SIDES[side]} .map`) as Element;
      this.maps[side] ??= new MapView(frame, scenario, (node) => this.look(node, side));
      this.maps[side].show(moment);
      if (this.state === "playing") this.maps[side].play(flights, ended, from, this.speed);
    });
    showReport(report);
    const isOver = report.time === DURATION;
    const isDue =
      (this.listedAt === undefined || performance.now() > this.listedAt + LIST_MS) &&
      !byId("requests").matches(":hover, :focus-within");
    if (isOver || isDue || this.state === "paused") {
      showRequests(report, (id) => this.tell(id));
      if (report.requests.length > 0) this.listedAt = performance.now();
    }
    this.enter(isOver ? "finished" : this.state);
  }

  /** The maps go back to the moment of the request, and show the way that it took. */
  private trace(telling: Telling, report: Report): void {
    telling.forEach(({ story, moment }, side) => {
      const hops = story.hops.map(({ from, to, message }) => ({
        from,
        to,
        purpose: message.purpose,
      }));
      this.maps[side].show(moment);
      this.maps[side].trace(story.request, hops);
    });
    showTelling(telling, report);
  }
}
