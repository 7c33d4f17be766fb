import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { EXAMPLES } from "../../data/examples/index.js";
import { studyText } from "../../pipeline/download/study-text.js";
import { readManifest, studyOf } from "../../pipeline/ensemble/manifest.js";
import { planEnsemble } from "../../pipeline/ensemble/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { overlayStudy, readStudy, upgradeNotice } from "../../pipeline/study/study.js";
import { YamlFile } from "../../pipeline/study/yaml-file.js";
import { problemsOf, ROOT, scratch, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

const TABLE = {
  1: [],
  2: [
    { key: "routing_substeps", value: 4 },
    { key: "methods.slope_radiation", value: "integrated" },
    { key: "methods.routing", value: "muskingum", appliesTo: ({ model }) => model === "hru" },
    { key: "parameters.slow_share", value: 0.123 },
  ],
};
const read = (settings) => readStudy(smallStudy(settings), undefined, TABLE);
const layer = (text) => ({ file: new YamlFile(join(write(scratch(), { "a.yaml": text }), "a.yaml")), at: [] });
const FIRST = { version: 1, routing_substeps: 1, methods: { slope_radiation: "noon" } };
const SECOND = {
  version: 2,
  routing_substeps: 4,
  methods: { slope_radiation: "integrated" },
  parameters: { slow_share: 0.123 },
};

describe("a study's version", () => {
  test.each([[{}], [{ version: 1 }]])("%j keeps the first defaults", (settings) => {
    expect(read(settings)).toMatchObject(FIRST);
    expect(read(settings).parameters).toEqual({});
  });

  test("2 lays its table under the study, whose own keys win", () => {
    expect(read({ version: 2 })).toMatchObject(SECOND);
    const own = { routing_substeps: 1, methods: { slope_radiation: "noon" }, parameters: { slow_share: 0.4 } };
    expect(read({ version: 2, ...own })).toMatchObject(own);
  });

  test("gives a model no default that it cannot use", async () => {
    const tank = read({ version: 2, model: "tank" });
    expect([tank.methods.routing, tank.parameters]).toEqual([undefined, {}]);
    expect(warningsOf(await prepare(tank))).toEqual([]);
    expect(read({ version: 2, model: "hru" }).methods.routing).toBe("muskingum");
  });

  test("can be laid over a study by extends or by an overlay, and taken off again", () => {
    const above = write(scratch(), { "study.yaml": `extends: ${JSON.stringify(smallStudy())}\nversion: 2\n` });
    expect(readStudy(above, undefined, TABLE)).toMatchObject(SECOND);
    expect(overlayStudy(read(), [layer("version: 2")], TABLE).study).toMatchObject(SECOND);
    const { study } = overlayStudy(read({ version: 2 }), [layer("version: 1")], TABLE);
    expect(study).toMatchObject(FIRST);
    expect(study.parameters).toEqual({});
  });

  test("1 is told only what version 2 would change for it", () => {
    const stated = { methods: { slope_radiation: "noon" }, parameters: { slow_share: 0.4 } };
    expect(upgradeNotice(read(stated), TABLE)).toBe(
      'This study has the defaults of version 1. "version: 2" would change routing_substeps from 1 to 4.',
    );
    expect(upgradeNotice(read(), TABLE)).toMatch(
      /noon to integrated and parameters.slow_share from [\d.]+ to 0.123\.$/,
    );
    expect(upgradeNotice(read({ version: 2 }), TABLE)).toBeUndefined();
  });

  test("1 hears of it from check, and a later one is refused", async () => {
    expect((await suiden(["check", smallStudy()])).stdout).toMatch(/^This study .*"version: 2" would change .*$/m);
    expect(await problemsOf(smallStudy({ version: 3 }))).toMatch(/version must be 1 or 2. .* needs a later suiden/);
  });

  test("is 2 in all that init writes", () => {
    const names = ["blank.yaml", ...[...EXAMPLES.keys()].map((name) => `${name}/study.yaml`)];
    const texts = names.map((name) => readFileSync(join(ROOT, "data/examples", name), "utf8"));
    texts.push(studyText({ cell: 500, snap: { position: [138, 37] } }, { firstYear: 2020 }));
    expect(texts.map((text) => parse(text).version)).toEqual(Array(9).fill(2));
  });
});

describe("a parameter file", () => {
  const TANK = "version: 2\nfitted_with: { model: tank }\nprecipitation_factor: 1.1\n";
  const misfitsOf = async (study) => (await prepare(study)).warnings.filter((text) => text.includes("was fitted"));
  const using = (text, settings) => readStudy(smallStudy({ parameters: "p.yaml", ...settings }, { "p.yaml": text }));

  test("records the model and methods of its calibration, and warns of others", async () => {
    const methods = { slope_radiation: "integrated", reference_et: "priestley_taylor" };
    const folder = smallStudy({ methods });
    expect((await suiden(["calibrate", folder, "--runs", "4", "--workers", "1"])).code).toBe(0);
    const text = readFileSync(join(folder, "calibration/parameters.yaml"), "utf8");
    expect(parse(text)).toMatchObject({ version: 2, fitted_with: { model: "grid", methods } });
    expect(await misfitsOf(using(text, { methods }))).toEqual([]);
    expect(await misfitsOf(using(text, { methods: { slope_radiation: "integrated" } }))).toEqual([
      "p.yaml was fitted with methods.reference_et: priestley_taylor, but is used with methods.reference_et: penman_monteith. Its values may fit badly until they are calibrated again.",
    ]);
    expect((await misfitsOf(using(text, { model: "tank" })))[0]).toMatch(/model: grid, but is used with model: tank\./);
  });

  test("of version 1 opens, and is judged by its comment alone", async () => {
    const text = "version: 1\n\n# Fitted, with methods.soil: published\nkc_forest: 0.9 # Forest\n";
    expect(using(text).parameters).toEqual({ kc_forest: 0.9 });
    expect((await misfitsOf(using(text)))[0]).toMatch(/soil: published, but is used with methods.soil: bypass/);
    expect(await misfitsOf(using(text, { methods: { soil: "published", slope_radiation: "integrated" } }))).toEqual([]);
    expect(await misfitsOf(using("kc_forest: 0.9\n", { model: "tank" }))).toEqual([]);
  });

  test("whose values are all overlaid gets no warning", async () => {
    const folder = smallStudy({ parameters: "p.yaml" }, { "p.yaml": TANK, "q.yaml": "precipitation_factor: 1.2\n" });
    expect(await misfitsOf(readStudy(folder))).toHaveLength(1);
    expect(await misfitsOf(readStudy(folder, join(folder, "q.yaml")))).toEqual([]);
  });

  test("gets the warning in an ensemble, as a set or under a scenario", async () => {
    const folder = smallStudy(
      { model: "tank", parameters: "p.yaml" },
      {
        "p.yaml": TANK,
        "set.yaml": TANK,
        "ensemble.yaml": "scenarios: { other: { model: grid } }\nparameter_sets: { files: set.yaml }\n",
      },
    );
    const manifest = await readManifest(join(folder, "ensemble.yaml"));
    const { warnings } = await planEnsemble(manifest, studyOf(manifest));
    expect(warnings.map((warning) => warning.split(",")[0])).toEqual([
      "p.yaml was fitted with model: tank",
      "set.yaml was fitted with model: tank",
    ]);
  });

  test("of a later version is refused", () => {
    expect(() => using("version: 3\n")).toThrow(/p.yaml, line 1: version must be 1 or 2. .* later suiden/);
  });
});
