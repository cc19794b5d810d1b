import { hypot } from "../../base/math.js";

/** Pixels. A finger need only come this near a node's middle. */
const REACH = 24;

function nodeAt(map: Element, { target, clientX, clientY }: MouseEvent): Element | null {
  const nodes = [...map.querySelectorAll(".node")];
  const gaps = nodes.map((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  });
  const least = Math.min(...gaps);
  return least <= REACH ? nodes[gaps.indexOf(least)] : (target as Element).closest(".node");
}

/** The press picks the node, which may have moved on by the click. A finger that scrolls makes no click. */
export function chooseByPointer(map: SVGElement, onChoose: (node: number) => void): void {
  let pressed: Element | null = null;
  map.addEventListener("pointerdown", (event) => {
    pressed = nodeAt(map, event);
  });
  map.addEventListener("click", (event) => {
    const node = pressed ?? nodeAt(map, event);
    pressed = null;
    if (node) onChoose(Number(node.getAttribute("data-node")));
  });
}
