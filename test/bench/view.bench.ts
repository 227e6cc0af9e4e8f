// npm run bench -- view [RUN]: the results page on a finished run, by default a new one of the 6,889-compound library.
// CPU time is that of the server and all of the browser's processes, so it bounds the wait on an idle machine.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { builtFile } from '../../storage/package.js';
import { openRun } from '../../storage/run-reader.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { CLI, startFragtree } from '../support/cli.js';
import { sharedPath } from '../support/shared.js';

const MAX_SECONDS = 2;
const MAX_MEGABYTES = 20;

if (!hasBrowser) process.exit(0);
const directory = mkdtempSync(join(tmpdir(), 'fragtree-view-'));
const [given] = process.argv.slice(2);
if (given) cpSync(given, directory, { recursive: true });
else
  execFileSync(process.execPath, [CLI, 'run', sharedPath('data', 'library.mgf.gz'), '-o', directory], {
    stdio: 'inherit',
  });

function judge(passed: boolean, line: string) {
  console.log(`${passed ? 'met   ' : 'MISSED'} ${line}`);
  if (!passed) process.exitCode = 1;
}

/** In a new process that has loaded only what a run has loaded by then. */
function reportCpuSeconds() {
  const module = (path: string) => JSON.stringify(pathToFileURL(builtFile(path)).href);
  const code = `await import(${module('storage/run-reader.js')});
    const before = process.cpuUsage();
    await (await import(${module('dashboard/results/report.js')})).writeReport(process.argv[1]);
    const { user, system } = process.cpuUsage(before);
    console.log((user + system) / 1e6);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code, directory]));
}

/** Only Linux tells; elsewhere the CPU column is NaN, and the wall time decides. */
function cpuSecondsOf(pid: number | undefined) {
  if (pid === undefined) return 0;
  if (process.platform !== 'linux') return NaN;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / 100;
}

const run = await openRun(directory);
const { value: first } = await run.neighbors().next();
const [a, b] = [first.id, first.neighbor].map(encodeURIComponent);
const VIEWS = [
  ['opening: the summary with its compounds', '/', '.compounds a'],
  ['table', '/compounds', 'button.sort'],
  ['search', '/compounds?search=300-400&sort=name', '[aria-sort]'],
  ['compound', `/compound/${a}`, '.node'],
  ['pair', `/pair/${a}/${b}`, '[aria-label="Mirrored spectra"]'],
  ['network', '/network', '.member'],
  ['heat map, first picture', '/heatmap', '.cells image'],
  ['heat map, in full detail', '/heatmap', '[aria-busy=false] .cells'],
];

async function measure(source: 'fragtree view' | 'report.html') {
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const session = await browser.newBrowserCDPSession();
  const browserCpu = async () =>
    (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  await page.screenshot();
  let [lastCpu, lastWall] = [await browserCpu(), performance.now()];

  const server =
    source === 'fragtree view' ? startFragtree(['view', directory, '--port', '0', '--no-open']) : undefined;
  if (server) await new Promise((resolve) => server.child.stdout.once('data', resolve));
  const url = server?.output.stdout.trim() ?? pathToFileURL(run.path('report')).href;
  const rows = [];
  for (const [view, address, selector] of VIEWS) {
    if (!page.url().endsWith(`#${address}`)) await page.goto(`${url}#${address}`);
    await page.waitForFunction((wanted) => document.querySelector(wanted), selector, { polling: 50, timeout: 300_000 });
    const [cpu, wall] = [(await browserCpu()) + cpuSecondsOf(server?.child.pid), performance.now()];
    rows.push({ view, 'wall s': +((wall - lastWall) / 1000).toFixed(2), 'CPU s': +(cpu - lastCpu).toFixed(2) });
    [lastCpu, lastWall] = [cpu, wall];
  }
  server?.child.kill();
  await browser.close();
  console.table(rows);
  judge(
    rows[0]['wall s'] < MAX_SECONDS || rows[0]['CPU s'] < MAX_SECONDS,
    `${source} is usable in under ${MAX_SECONDS} s`,
  );
}

const seconds = reportCpuSeconds();
const megabytes = statSync(run.path('report')).size / 1e6;
judge(
  megabytes < MAX_MEGABYTES,
  `report.html of ${run.manifest.counts.compounds} compounds: ${megabytes.toFixed(1)} MB, written in ${seconds.toFixed(2)} CPU s`,
);
await measure('fragtree view');
await measure('report.html');
rmSync(directory, { recursive: true });
