import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';

const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));

export const hasBrowser = executablePath !== undefined;
if (!hasBrowser) console.warn('Skipped: the browser tests need chromium on PATH, or its path in $CHROMIUM.');

export const launchBrowser = () => chromium.launch({ executablePath, args: ['--disable-gpu'] });

/** A new tab. `problems` gathers its errors, its dialogs, and any request that leaves the page's own origin. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  const problems: string[] = [];
  const own = url.startsWith('file:') ? url.split('#')[0] : new URL(url).origin;
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('dialog', (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (![own, 'data:', 'blob:'].some((start) => request.url().startsWith(start))) problems.push(request.url());
  });
  await page.goto(url);
  return { page, problems };
}
