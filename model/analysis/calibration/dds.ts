import { bestOf, latinHypercube, reflect, type Search, type SearchSettings } from "../../core/search.js";

/** r of Tolson and Shoemaker: the spread of a step, as a share of the axis. */
const NEIGHBOURHOOD = 0.2;
/** Fixed, and not the number of workers, so that the answer does not depend on the machine. */
const BATCH = 4;

/** Dynamically dimensioned search (Tolson and Shoemaker 2007): it perturbs the best point along ever fewer axes. */
export function* dds({ start, runs, random }: SearchSettings): Search {
  let points = [start, ...latinHypercube(BATCH * Math.ceil(runs / 200 / BATCH) + BATCH - 1, start.length, random)];
  let best = { point: start, loss: Number.POSITIVE_INFINITY };
  for (let done = 0; done < runs; ) {
    const trials = (yield points).map((loss, i) => ({ point: points[i], loss }));
    // A tie moves on, which carries the search across flat ground.
    best = bestOf([...trials, best]);
    done += points.length;
    const chance = 1 - Math.log(done) / Math.log(runs);
    points = Array.from({ length: BATCH }, () => {
      const chosen = start.map(() => random.uniform() < chance);
      if (!chosen.includes(true)) chosen[random.index(start.length)] = true;
      return best.point.map((x, axis) => (chosen[axis] ? reflect(x + NEIGHBOURHOOD * random.normal()) : x));
    });
  }
}
