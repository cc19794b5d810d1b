import type { Point } from "../scenario/derived.js";
import type { FullScenario } from "../scenario/keys.js";
import { mobilityTraceOf } from "../scenario/traces.js";

/** The ground: a rectangle, or a torus on which everything takes the shortest way round. */
export class Area {
  readonly width: number;
  readonly height: number;
  readonly torus: boolean;

  /** The bottom left corner, which only a trace moves from the origin. */
  readonly corner: Point;

  constructor(scenario: FullScenario) {
    const { width, height, torus } = scenario;
    const trace = mobilityTraceOf(scenario);
    this.corner = { x: trace?.left ?? 0, y: trace?.bottom ?? 0 };
    this.width = width;
    this.height = height;
    this.torus = torus;
  }

  shortestX(dx: number): number {
    return this.torus ? dx - this.width * Math.round(dx / this.width) : dx;
  }

  shortestY(dy: number): number {
    return this.torus ? dy - this.height * Math.round(dy / this.height) : dy;
  }

  length(dx: number, dy: number): number {
    const x = this.shortestX(dx);
    const y = this.shortestY(dy);
    return Math.sqrt(x * x + y * y);
  }

  distance(a: Point, b: Point): number {
    return this.length(a.x - b.x, a.y - b.y);
  }

  /** The point at these coordinates, brought back inside on a torus. */
  point(x: number, y: number): Point {
    if (!this.torus) return { x, y };
    const { width, height } = this;
    return { x: x - width * Math.floor(x / width), y: y - height * Math.floor(y / height) };
  }
}
