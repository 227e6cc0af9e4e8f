// Writes docs/images/dashboard.png from the example: `npm run build:js && npx tsx scripts/picture-dashboard.ts`.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { freePort } from '../cluster/ports.js';

const [CLI, EXAMPLE] = ['dist/cli/main.js', 'examples/simulated.mgf'];
const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
const [temporal, nats, dashboard] = [await freePort(), await freePort(), await freePort()];
const env = { ...process.env, TEMPORAL_ADDRESS: `127.0.0.1:${temporal}`, NATS_URL: `nats://127.0.0.1:${nats}` };
const fragtree = (...args: string[]): unknown => execFileSync(process.execPath, [CLI, ...args], { env });

const flags = ['--workers', '2', '--data-dir', folder, '--dashboard-port', String(dashboard)];
const cluster = spawn(process.execPath, [CLI, 'cluster', 'up', ...flags], { env, stdio: ['ignore', 'pipe', 'ignore'] });
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
try {
  await once(cluster.stdout, 'data');
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: 'dark' });
  await page.goto(`http://127.0.0.1:${dashboard}/`);
  fragtree('schedule', 'create', 'weekly', EXAMPLE, '-o', join(folder, 'weekly'), '--cron', '0 3 * * MON');
  fragtree('schedule', 'trigger', 'weekly');
  await page.getByRole('cell', { name: '25 compounds' }).waitFor();
  // A tile for each pair, since the example would otherwise be done before it is seen.
  fragtree(
    'run',
    EXAMPLE,
    '--de-novo',
    '--cluster',
    '--detach',
    '--shard-seconds',
    '1e-9',
    '-o',
    join(folder, 'example'),
  );
  await page.getByRole('img', { name: /tile by tile: [12]\d\d of/ }).waitFor({ timeout: 120_000 });
  await page.screenshot({ path: 'docs/images/dashboard.png', fullPage: true });
} finally {
  await browser.close();
  cluster.kill();
  await once(cluster, 'exit');
  rmSync(folder, { recursive: true });
}
