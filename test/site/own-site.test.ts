/** A user's site: their names, pages and withheld records, with the review and the provenance. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { OBSERVATIONS } from "../../pipeline/features.js";
import { sha256 } from "../../pipeline/files.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { siteFingerprint } from "../../pipeline/site/build.js";
import { computeSite } from "../../pipeline/site/chapters.js";
import { readStudy } from "../../pipeline/study/study.js";
import { browserPath, launch, open, serve } from "../support/browser.js";
import { plantedIn, plantedStudy } from "../support/planted.js";
import { lazily, succeed } from "../support/sites.js";
import { scratch, smallStudy, snapshot, suiden, write } from "../support/studies.js";

const [MARKUP, ...OTHERS] = ["<img src=x onerror=alert(1)>", `$\{1+1}`, "'; drop table flow; --", "=1+1"];
const TITLE = `${MARKUP}</title></script> ${OTHERS[0]}`;
const code = (source) => `\`\`\`js\n${source}\n\`\`\`\n`;
const NOTES = `---
title: "${MARKUP}"
---
# Field notes

![The weir](./photos/weir.svg)

${code(`import { readRows } from "/components/data.js";
import { finding } from "/components/figure.js";
const flow = await readRows(FileAttachment("../results/flow.arrows"));
const visits = await FileAttachment("./visits.json").json();
display(finding(flow.length + " days and " + visits.length + " visits"));`)}`;

const first = plantedStudy(
  {
    name: "../../x",
    parameters: { unit_requirement_mm_d: 5, runoff_delay_d: 1 },
    site: {
      title: TITLE,
      authors: [MARKUP, ...OTHERS],
      credits: [{ data: OTHERS[2], source: MARKUP, url: 'https://example.org/?a="><b>', terms: OTHERS[0] }],
      pages: "notes/*.md",
      files: ["notes/photos/*", "notes/visits.json"],
      withhold: Object.keys(OBSERVATIONS),
    },
  },
  {
    "notes/data.md": NOTES,
    "notes/visits.json": "[1, 2, 3]",
    "notes/photos/weir.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"/>',
    "my values.yaml": "runoff_delay_d: 2\n",
  },
);
const second = smallStudy(
  { name: MARKUP, site: { authors: "Second author", pages: "more.md" } },
  { "more.md": "# More" },
);
const overlay = ["--parameters", join(first, "my values.yaml")];
const parent = scratch();
const site = join(parent, "deep/down/site");

const built = lazily(() => succeed("build", first, second, ...overlay, "--out", site));

test("no file lies outside the site, or holds a withheld value or a path of this machine", async () => {
  await built();
  const files = Object.entries(snapshot(parent));
  expect(files.filter(([name]) => !name.startsWith(join("deep/down/site")))).toEqual([]);
  expect(files.filter(([, text]) => text.includes(first)).map(([name]) => name)).toEqual([]);
  // The libraries' own numbers could match by chance.
  const ours = files.filter(([name]) => !/_node|_observablehq/.test(name));
  const found = plantedIn(Object.fromEntries(ours.map(([name, text]) => [name, Buffer.from(text, "latin1")])));
  expect(Object.values(found).flat()).toEqual([]);
});

test("verify and diff take the site", async () => {
  await built();
  const [verified, compared] = await Promise.all([
    suiden(["verify", first, second, site, ...overlay]),
    suiden(["diff", site, site]),
  ]);
  expect(verified, verified.stdout).toMatchObject({ code: 0 });
  expect(compared.stdout).toMatch(/are all the same/);
});

test("an edit to a page or to its file changes the site's fingerprint", async () => {
  const study = smallStudy({ site: { pages: "a.md", files: "a.json" } }, { "a.md": "# A", "a.json": "1" });
  const prints = new Set();
  for (const edit of [{}, {}, { "a.md": "# B" }, { "a.json": "2" }])
    prints.add(siteFingerprint({ studies: [await computeSite(await prepare(readStudy(write(study, edit))))] }));
  expect(prints.size).toBe(3);
});

test.each([
  ["what it downloads", code("display(Plot.plot())"), [/faulty\.md: it would download @observablehq\/plot/]],
  [
    "its code",
    `${code("const = 1")}${code('import x from "no-such-package";')}\n$$\\nosuch$$\n`,
    [/faulty\.md: its code is not valid/, /faulty\.md: it imports no-such-package/, /faulty\.md: an equation .*nosuch/],
  ],
])("a page with a fault in %s is named, and no site is written", async (_, markdown, messages) => {
  const study = smallStudy({ site: { pages: "*.md" } }, { "faulty.md": markdown, "sound.md": "# Sound" });
  const out = scratch();
  const { code: status, stderr } = await suiden(["build", study, "--out", join(out, "site")]);
  for (const message of messages) expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/sound\.md|\n +at /);
  expect([status, readdirSync(out)]).toEqual([1, []]);
});

describe.skipIf(!browserPath && !process.env.CI)("in a browser", () => {
  let [browser, server] = [];
  beforeAll(async () => {
    await built();
    [browser, server] = await Promise.all([launch(), serve(site)]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  const PAGES = [
    "index",
    "data",
    "cell-model",
    "irrigation",
    "snow",
    "cold-regions",
    "review",
    "provenance",
    "pages/data",
  ];
  test.for(PAGES)("%s draws, says what is left out, and keeps the study's words as text", async (name) => {
    const { page, faults } = await open(browser, server, `${name}.html`, { viewport: { width: 390, height: 800 } });
    expect(await faults()).toEqual([]);
    const text = await page.locator("main").innerText();
    expect(text).toMatch(/^\s*Synthetic data\.[\s\S]*Observations left out\..*snow surveys/);
    expect(text).not.toMatch(/NaN|undefined|Infinity|\[object/);
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(await page.title()).toContain(TITLE);
    const [sidebar, footer] = await Promise.all(
      ["#observablehq-sidebar", "footer > div"].map((part) => page.locator(part).textContent()),
    );
    for (const words of [TITLE, "../../x"]) expect(sidebar).toContain(words);
    for (const words of [TITLE, ...OTHERS]) expect(footer).toContain(words);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
    await page.close();
  });

  test("the overview has the title and byline, and leads to a page with our table and its own files", async () => {
    const { page } = await open(browser, server, "index.html");
    expect(await page.locator("h1").innerText()).toBe(TITLE);
    expect(await page.locator(".byline").innerText()).toBe(`${MARKUP}, ${OTHERS[0]}, ${OTHERS[1]} and =1+1 · ../../x`);
    await page.locator("#observablehq-sidebar").getByRole("link", { name: MARKUP, exact: true }).click();
    await page.getByText("731 days and 3 visits").waitFor();
    expect(await page.getByAltText("The weir").evaluate((image) => image.naturalWidth)).toBe(40);
  });

  test("a second study has its own footer, and withholds nothing", async () => {
    const { page, faults } = await open(browser, server, "study-2/pages/more.html");
    expect(await page.locator("main").innerText()).toMatch(/^\s*Synthetic data/);
    expect(await page.locator("footer > div").innerText()).toContain(`${MARKUP}, by Second author.`);
    await page.getByRole("link", { name: "Provenance and credits" }).click();
    await page.waitForURL(`${server.url}study-2/provenance.html`);
    await page.getByText("suiden verify").waitFor();
    expect((await faults()).filter((fault) => !fault.startsWith("failed"))).toEqual([]);
  });

  test("the provenance gives the commands, credits, hashes and each parameter's origin", async () => {
    const { page } = await open(browser, server, "provenance.html");
    const studies = `study.yaml ../${basename(second)}/study.yaml`;
    expect(await page.locator("pre").allInnerTexts()).toEqual([
      `suiden build ${studies} --parameters 'my values.yaml' --out site`,
      `suiden verify ${studies} site --parameters 'my values.yaml'`,
    ]);
    const row = (text) => page.locator("tr", { hasText: text }).innerText();
    expect(await row("runoff_delay_d")).toMatch(/\t2\td\tOverridden/);
    expect(await row("unit_requirement_mm_d")).toMatch(/\t5\t.*Set by the study/);
    expect(await row("management_depth_mm")).toMatch(/\t20\tmm\tDefault/);
    for (const file of ["dem.tif", "notes/data.md"])
      expect(await row(file)).toContain(sha256(readFileSync(join(first, file))));
    expect(await page.locator("main li a").getAttribute("href")).toBe('https://example.org/?a="><b>');
  });

  test("the review gives its verdicts in words", async () => {
    const { page } = await open(browser, server, "review.html");
    const row = (text) => page.locator("tr", { hasText: text }).first().innerText();
    expect(await row("cultivated basin's storms")).toMatch(/6\.5\.2[\s\S]*25\.7[\s\S]*26\.9[\s\S]*±0\.1[\s\S]*Differs/);
    expect(await row("Relative error of the flow")).toMatch(/Not comparable\s+These data are synthetic/);
  });
});
