import { describe, expect, test } from "vitest";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { judge } from "../../pipeline/review/claim.js";
import { datesLike, gaugeLike, placeLike } from "../../pipeline/review/matching.js";
import { runStudy } from "../../pipeline/run.js";
import { computeSite } from "../../pipeline/site/chapters.js";
import { readStudy } from "../../pipeline/study/study.js";
import { TAKADA } from "../../presentation/claims.js";
import { smallStudy } from "../support/studies.js";

describe("a verdict", () => {
  const claim = { about: "seki", published: 27, tolerance: 0.1, digits: 1 };
  const seki = { synthetic: false, site: { same_basin: "seki" } };

  test.each([
    ["on the edge of the tolerance", {}, { value: 27.1 }, seki, "agrees"],
    ["beyond it", {}, { value: 26.8 }, seki, "differs"],
    ["above a lower bound", { atLeast: true }, { value: 40 }, seki, "agrees"],
    ["below a lower bound", { atLeast: true }, { value: 20 }, seki, "differs"],
    ["of synthetic data", {}, { value: 27 }, { ...seki, synthetic: true }, "not comparable"],
    ["of another basin", {}, { value: 27 }, { synthetic: false }, "not comparable"],
    ["of other years", {}, { value: 27, unlike: "Other years." }, seki, "not comparable"],
    ["of a method, on synthetic data", { about: "method" }, { value: 27 }, { synthetic: true }, "agrees"],
    ["of a table, in any study", { about: "table" }, { value: 30 }, { synthetic: true }, "differs"],
  ])("%s", (_, changes, measured, study, verdict) => {
    expect(judge({ ...claim, ...changes }, measured, study).verdict).toBe(verdict);
  });
});

test("a study is like the paper's only in the same place and years", async () => {
  const run = await runStudy(await prepare(readStudy(smallStudy())));
  const { areaKm2 } = run.prepared.gauges[0].snap;
  expect(gaugeLike(run, 1.05 * areaKm2).unlike).toBeUndefined();
  expect(gaugeLike(run, TAKADA.areaKm2).unlike).toMatch(/703 km²/);
  expect(datesLike(run, { start: "2004-01-01", end: "2004-12-31" })).toMatchObject({
    label: "2004-01-01 to 2004-12-31",
    unlike: undefined,
  });
  expect(datesLike(run, TAKADA.dates).unlike).toMatch(/does not cover 2003-01-01/);
  const places = [
    { id: "a", name: "Other" },
    { id: "b", name: "板倉地区" },
  ];
  expect(placeLike(places, ["Itakura", "板倉"])).toEqual({ place: places[1] });
  expect(placeLike(places, ["Mahaxay"]).unlike).toMatch(/no place called Mahaxay/);
});

test("a review recomputes the papers' tables, takes our scores from the run, and lists what it cannot test", async () => {
  const { data } = await computeSite(await prepare(readStudy(smallStudy())));
  const [review, summary] = ["review.json", "summary.json"].map((name) => JSON.parse(data[name]));
  const claims = review.groups.flatMap((group) => group.claims);
  const find = (words) => claims.find(({ claim }) => claim.includes(words));
  expect(find("yearly return ratios")).toMatchObject({ published: 0.696, ours: 0.696, verdict: "agrees" });
  expect(find("cultivated basin's storms")).toMatchObject({ published: 25.7, ours: 26.9, verdict: "differs" });
  expect(find("cultivated basin's large storms")).toMatchObject({ ours: 14.9, verdict: "agrees" });
  expect(find("greatest lead")).toMatchObject({ ours: 31.4, verdict: "agrees" });
  const score = summary.scores.find(({ period, metric }) => period === "all" && metric === "relative_error");
  expect(find("Relative error of the flow")).toMatchObject({
    ours: Number(score.value.toFixed(1)),
    verdict: "not comparable",
  });
  expect(review.untested.map(({ claim }) => claim)).toContain("A district's intake");
});
