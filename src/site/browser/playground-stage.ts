// The playground's stage holds the maps and, beside them, a panel with the result of the last click.
import { byId } from "./dom.js";
import { drawFigures } from "./page-figures.js";
import { SIDES, VIEWS, type View } from "./settings.js";

export function turnTo(view: View): void {
  for (const name of Object.keys(VIEWS)) {
    byId(`view-${name}`).hidden = name !== view;
    byId(`show-${name}`).ariaPressed = String(name === view);
  }
  byId("panel").scrollTop = 0;
  // A figure is not drawn while it is hidden.
  void drawFigures();
}

/** A narrow screen shows this side alone, and a wide one puts its node first. */
export function favour(side: number): void {
  for (const [index, name] of SIDES.entries())
    byId(`show-${name}`).ariaPressed = String(index === side);
  byId("stage").dataset.side = SIDES[side];
  void drawFigures();
}

/** Shows a view, and brings it into sight together with the map. */
export function present(view: View): void {
  turnTo(view);
  byId("stage").scrollIntoView({ block: "nearest" });
}
