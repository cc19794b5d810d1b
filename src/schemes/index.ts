import { replacements } from "../cache/replacement/index.js";
import { InputError } from "../scenario/errors.js";
import type { FullScenario } from "../scenario/keys.js";
import { findPart } from "../scenario/plugins.js";
import { aggregate } from "./aggregate.js";
import { cacheData } from "./cache-data.js";
import { cachePath } from "./cache-path.js";
import { ccn } from "./ccn.js";
import { cep } from "./cep.js";
import { copn } from "./copn.js";
import { gc } from "./gc.js";
import { gcc } from "./gcc/index.js";
import { hb } from "./hb.js";
import { hybridCache } from "./hybrid-cache.js";
import { nc } from "./nc.js";
import { none } from "./none.js";
import { placements } from "./placement/index.js";
import type { Scheme, SchemeRecipe } from "./scheme.js";
import { simple } from "./simple.js";
import { vc } from "./vc/index.js";
import { zc } from "./zc.js";

export const schemes: readonly Scheme[] = [
  none,
  simple,
  hb,
  cep,
  nc,
  copn,
  gcc,
  ccn,
  gc,
  vc,
  cacheData,
  cachePath,
  hybridCache,
  zc,
  aggregate,
];

/** The scenario's scheme, with the parts that the scenario overrides. */
export function assembleScheme(scenario: FullScenario): Scheme {
  const scheme = findPart<SchemeRecipe>("scheme", scenario.scheme, schemes, scenario);
  const placement = findPart(
    "placement",
    scenario.placement ?? scheme.placement.name,
    placements,
    scenario,
  );
  const replacement = findPart(
    "replacement",
    scenario.replacement ?? scheme.replacement.name,
    replacements,
    scenario,
  );
  if (placement.needs && !scheme.search.traits?.includes(placement.needs)) {
    const suitable = schemes.filter(({ search }) =>
      search.traits?.some((trait) => trait === placement.needs),
    );
    throw new InputError(
      `placement "${placement.name}" needs a search that ${placement.needs}, and that of scheme ` +
        `"${scheme.name}" does not. It works with ${suitable.map(({ name }) => name).join(", ")}.`,
    );
  }
  return { ...scheme, placement, replacement };
}
