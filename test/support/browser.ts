import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import sirv from "sirv";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
export const browserPath = [process.env.SUIDEN_BROWSER, ...onPath].find((path) => path && existsSync(path));

export function launch() {
  const quiet = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
  ];
  return chromium.launch({ executablePath: browserPath, args: quiet });
}

/** Serves a site on loopback under a sub-path, as GitHub Pages would. */
export async function serve(folder) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith("/sub/path/")) return response.writeHead(404).end();
    request.url = request.url.slice("/sub/path".length);
    files(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { url: `http://127.0.0.1:${server.address().port}/sub/path/`, close: () => server.close() };
}

/** Opens a page and waits until it is drawn. `faults()` lists console errors, failed requests and failed cells. */
export async function open(browser, site, path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const seen = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && seen.push(message.text()));
  page.on("pageerror", (error) => seen.push(error.message));
  page.on("dialog", (dialog) => seen.push(`dialog ${dialog.message()}`) && dialog.dismiss());
  page.on("requestfailed", (request) => seen.push(`failed ${request.url()}`));
  page.on("response", (response) => response.status() >= 400 && seen.push(`${response.status()} ${response.url()}`));
  await page.route(
    (url) => !url.href.startsWith(site.url),
    (route) => seen.push(`left the site for ${route.request().url()}`) && route.abort(),
  );
  await page.goto(site.url + path);
  await page.waitForFunction(() => !document.querySelector("observablehq-loading"), null, { timeout: 60_000 });
  await page.waitForLoadState("networkidle");
  return { page, faults: async () => [...seen, ...(await page.locator(".observablehq--error").allTextContents())] };
}
