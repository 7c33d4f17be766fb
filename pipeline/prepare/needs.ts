/** The one check of what a study's keys need against what its model and its terrain offer. */
import { DEFAULT_METHODS, type Methods, structureOf } from "../../model/basin/methods.js";
import { METHOD_NEEDS, modelsWith, OFFERS, type Offer, offersOf } from "../../model/basin/presets.js";
import type { Warn } from "../../model/core/errors.js";
import type { Need } from "../feature.js";
import { FEATURES } from "../features.js";
import type { Study } from "../study/settings.js";
import { type Tree, valueAt } from "../study/yaml-file.js";

const PLAIN_METHODS: Partial<Methods> = { ...DEFAULT_METHODS, heat_balance: "single_layer" };

const NEEDS: Need[] = [
  ...FEATURES.flatMap(({ needs = [] }) => needs),
  { key: "paddy.cropping", needs: ["streams"] },
  { key: "routing_substeps", needs: ["wave"], plain: 1 },
  ...Object.entries(METHOD_NEEDS).map(([key, offer]) => ({
    key: `methods.${key}`,
    needs: [offer],
    plain: PLAIN_METHODS[key as keyof Methods],
  })),
];

const EITHER = new Intl.ListFormat("en-GB", { type: "disjunction" });

function withValue(tree: Tree, [key, ...rest]: readonly string[], value: unknown): Tree {
  return { ...tree, [key]: rest.length > 0 ? withValue(tree[key] as Tree, rest, value) : value };
}

/** A `*` stands for every id at its level. */
function pathsOf(tree: unknown, keys: readonly string[]): string[][] {
  const star = keys.indexOf("*");
  if (star < 0) return [[...keys]];
  return Object.keys(valueAt(tree, keys.slice(0, star)) ?? {}).map((id) => keys.with(star, id));
}

/** A study can switch its model or its terrain. Whatever then lacks what it needs is named, and left out. */
export function meetNeeds(study: Study, warn: Warn): Study {
  const offers = offersOf(structureOf(study));
  const isOffered = (need: Offer | "dem"): boolean =>
    need === "dem" ? study.terrain.dem.length > 0 : offers.has(need);
  const idle = new Map<Offer | "dem", string[]>();
  let met: Tree = { ...study };
  for (const { key, needs, plain } of NEEDS) {
    const lacking = needs.find((need) => !isOffered(need));
    for (const path of lacking ? pathsOf(met, key.split(".")) : []) {
      if (!lacking || (valueAt(met, path) ?? plain) === plain) continue;
      idle.set(lacking, [...(idle.get(lacking) ?? []), path.join(".")]);
      met = withValue(met, path, plain);
    }
  }
  for (const [lacking, keys] of idle) {
    const cause =
      lacking === "dem" ? "This study has no DEM" : `With model: ${study.model}, this study lacks ${OFFERS[lacking]}`;
    const cure =
      lacking === "dem"
        ? "Give terrain.dem"
        : lacking === "paddies"
          ? "Set methods.ponding to ponds"
          : `Use model: ${EITHER.format(modelsWith([lacking]))}`;
    warn(
      `${cause}, so it runs without ${keys.join(", ")}. ${cure}, or set ${keys.length > 1 ? "those keys" : "that key"} to null.`,
    );
  }
  return met as unknown as Study;
}
