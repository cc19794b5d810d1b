// A network as an SVG that moves: its nodes and links, messages in flight, and how requests end.
import { hypot } from "../../base/math.js";
import type { Purpose } from "../../network/packet.js";
import type { LoggedRequest } from "../../plugins/meter.js";
import type { FullScenario } from "../../scenario/keys.js";
import type { Moment, Place } from "../../simulation/moment.js";
import { chooseByPointer } from "./map-pointer.js";
import { OUTCOMES } from "./playground-words.js";

/** One transmission. `to` are the addressees in reach. */
export interface Flight {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: readonly number[];
  readonly isBroadcast: boolean;
  readonly reach: number;
  readonly purpose: Purpose;
}

/** The side of the picture in its own units, whatever the area's. */
const SIZE = 500;
const MARGIN = 18;
/** Real messages take milliseconds, so each is slowed until it can be seen. */
const LEAST_FLIGHT_MS = 350;
const OUTCOME_MS = 1100;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

export class MapView {
  private readonly scale: number;
  private readonly svg: SVGElement;
  private readonly links = shape("path", { class: "links" });
  private readonly trail = shape("g", {});
  private readonly verdict = shape("g", {});
  private readonly events = shape("g", { "aria-hidden": "true" });
  private readonly stations = shape("g", {});
  private places: readonly Place[] = [];
  private chosen = 0;

  /** With `onChoose`, a node can be chosen by pointer or by keyboard. */
  constructor(
    frame: Element,
    private readonly scenario: FullScenario,
    private readonly onChoose?: (node: number) => void,
  ) {
    this.scale = SIZE / Math.max(scenario.width, scenario.height);
    const [width, height] = [scenario.width, scenario.height].map((side) => side * this.scale);
    this.svg = shape("svg", {
      viewBox: `${-MARGIN} ${-MARGIN} ${width + 2 * MARGIN} ${height + 2 * MARGIN}`,
      role: onChoose ? "group" : "img",
      "aria-label": `A map of ${scenario.nodes} moving nodes, the server, and the messages between them`,
    });
    this.svg.append(this.links, this.trail, this.stations, this.events, this.verdict);
    if (onChoose) chooseByPointer(this.svg, onChoose);
    frame.replaceChildren(this.svg);
  }

  show({ places, neighbours, roles, holders }: Moment): void {
    const { height } = this.scenario;
    this.places = places.map(([x, y]) => [x * this.scale, (height - y) * this.scale]);
    const links = neighbours.flatMap((others, id) =>
      this.segments(
        id,
        others.filter((other) => other > id),
      ),
    );
    this.links.setAttribute("d", links.join(""));
    this.trail.replaceChildren();
    this.verdict.replaceChildren();
    this.places.forEach(([x, y], id) => {
      const station = this.stations.children[id] ?? this.stations.appendChild(this.station(id));
      station.setAttribute("transform", `translate(${x} ${y})`);
      station.classList.toggle("has-role", Boolean(roles[id]));
      station.classList.toggle("holder", holders.includes(id));
    });
  }

  /** Sends off the messages since `from`. `speed` is simulated seconds in a second. */
  play(
    flights: readonly Flight[],
    ended: readonly LoggedRequest[],
    from: number,
    speed: number,
  ): void {
    const wait = (time: number): number => (1000 * Math.max(0, time - from)) / speed;
    for (const { start, end, from: sender, to, isBroadcast, reach, purpose } of flights) {
      const at = (station: number): string =>
        `translate(${this.places[station].map((one) => `${one}px`)})`;
      const timing = {
        delay: wait(start),
        duration: Math.max(LEAST_FLIGHT_MS, wait(end) - wait(start)),
      };
      if (isBroadcast) {
        const ring = shape("circle", { class: `ring ${purpose}`, r: reach * this.scale });
        const sizes = [0.05, 1].map((size) => `${at(sender)} scale(${size})`);
        this.flash(ring, { transform: sizes, opacity: [0.8, 0.1] }, timing);
        continue;
      }
      for (const receiver of to) {
        const dot = shape("circle", {
          class: `flight ${purpose}`,
          r: purpose === "data" ? 6 : 3.5,
        });
        this.flash(dot, { transform: [at(sender), at(receiver)], opacity: [1, 1] }, timing);
      }
    }
    for (const request of ended) {
      const timing = { delay: wait(request.time + request.delay), duration: OUTCOME_MS };
      this.flash(this.outcome(request), { opacity: [1, 1, 0] }, timing);
    }
  }

  /** The way that one request took, which stays until the next picture. */
  trace(request: LoggedRequest, hops: readonly Pick<Flight, "from" | "to" | "purpose">[]): void {
    this.events.replaceChildren();
    for (const purpose of ["lookup", "data"]) {
      const own = hops.filter((hop) => (hop.purpose === "data") === (purpose === "data"));
      const d = own.flatMap(({ from, to }) => this.segments(from, to)).join("");
      this.trail.append(shape("path", { class: `trail ${purpose}`, d }));
    }
    this.verdict.append(this.outcome(request));
  }

  /** Paused, messages hang in mid-air. */
  setPaused(isPaused: boolean): void {
    for (const animation of this.events.getAnimations({ subtree: true }))
      if (isPaused) animation.pause();
      else animation.play();
  }

  mark(node: number): void {
    for (const [id, isChosen] of [
      [this.chosen, false],
      [node, true],
    ] as const) {
      this.stations.children[id].setAttribute("aria-pressed", String(isChosen));
      this.stations.children[id].setAttribute("tabindex", isChosen ? "0" : "-1");
    }
    this.chosen = node;
  }

  private segments(from: number, others: readonly number[]): string[] {
    const [x, y] = this.places[from];
    return others
      .map((other) => this.places[other])
      .filter(([u, v]) => hypot(u - x, v - y) > 0)
      .map(([u, v]) => `M${x.toFixed(1)} ${y.toFixed(1)}L${u.toFixed(1)} ${v.toFixed(1)}`);
  }

  private outcome({ node, outcome }: LoggedRequest): SVGElement {
    const [x, y] = this.places[node];
    const words = OUTCOMES[outcome];
    // It stays within the picture.
    const place = {
      x: Math.min(Math.max(x, 3 * MARGIN), SIZE - 3 * MARGIN),
      y: y + (y < 20 ? 26 : -24),
    };
    return shape("text", { class: `outcome ${words}`, ...place }, words);
  }

  private flash(
    mark: SVGElement,
    frames: PropertyIndexedKeyframes,
    timing: KeyframeAnimationOptions,
  ): void {
    mark.style.opacity = "0";
    this.events.appendChild(mark).animate(frames, timing).onfinish = () => mark.remove();
  }

  private station(id: number): SVGElement {
    const { scenario, onChoose } = this;
    if (id >= scenario.nodes) return shape("text", { class: "server", "aria-hidden": "true" }, "★");
    const node = shape("g", { class: "node", "data-node": id });
    node.append(shape("circle", { r: onChoose ? 12 : 6 }));
    if (onChoose === undefined) return node;
    node.append(shape("text", {}, String(id)));
    node.setAttribute("role", "button");
    node.setAttribute("aria-label", `Node ${id}`);
    node.setAttribute("tabindex", id === 0 ? "0" : "-1");
    node.addEventListener("keydown", (event) => {
      const step = event.key === "Enter" || event.key === " " ? 0 : STEPS[event.key];
      if (step === undefined) return;
      event.preventDefault();
      const next = (id + step + scenario.nodes) % scenario.nodes;
      onChoose(next);
      (this.stations.children[next] as SVGElement).focus({ preventScroll: true });
    });
    return node;
  }
}
