// The built page in headless Chromium, served on loopback.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { after } from "node:test";
import { chromium, type Locator } from "playwright-core";

export const DESKTOP = { width: 1200, height: 800 };
export const PHONE = { width: 375, height: 700 };

const DIST = join(import.meta.dirname, "../dist");
const FILES = new Map([
  ["/", ["index.html", "text/html"]],
  ["/main.js", ["main.js", "text/javascript"]],
  ["/style.css", ["style.css", "text/css"]],
]);

const server = createServer((request, response) => {
  const [file, type] = FILES.get(request.url?.split("?")[0] ?? "") ?? [];
  if (!file || !type) return void response.writeHead(404).end();
  void readFile(join(DIST, file)).then((body) => response.writeHead(200, { "content-type": type }).end(body));
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
export const origin = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}`;

const browser = await chromium.launch({
  executablePath: process.env.LOOKOUT_CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-gpu", "--disable-quic", "--no-proxy-server"],
});
after(async () => {
  await browser.close();
  server.close();
});

export async function visit(target?: Record<string, string>, viewport = DESKTOP) {
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(60_000);
  await page.goto(`${origin}/?${new URLSearchParams(target).toString()}`);
  const card = (name: string) => page.getByRole("region", { name });
  const overflows = () =>
    page.evaluate(() => {
      const boxes = [document.documentElement, ...Array.from(document.querySelectorAll("section"))];
      return boxes.some((box) => box.scrollWidth > box.clientWidth);
    });
  const verdict = card("Verdict");
  /** Waits for this word in the verdict's live region. */
  const says = (word: string) => verdict.getByRole("status").getByRole("heading", { name: word }).waitFor();
  const reason = (code: string) => verdict.locator(`[data-code="${code}"]`);
  /** The codes of the reasons for which it is at risk, each once and sorted. */
  const risks = async () => {
    const items = await verdict.locator(".risk li").all();
    return [...new Set(await Promise.all(items.map((item) => item.getAttribute("data-code"))))].sort();
  };
  return { page, card, overflows, says, reason, risks };
}

/** Waits until the text shows there. */
export function shows(where: Locator, text: string | RegExp) {
  return where.getByText(text).first().waitFor();
}

export async function rowsOf(where: Locator) {
  const rows = await where.locator("tbody tr").all();
  return Promise.all(rows.map((row) => row.locator("td").allTextContents()));
}
