// `npm run bench` runs the quick benchmarks; `npm run bench -- NAME [ARGUMENT...]` runs NAME.bench.ts.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hasShared } from '../support/shared.js';

const QUICK = ['alignment'];
const folder = fileURLToPath(new URL('.', import.meta.url));
const available = readdirSync(folder).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const [chosen, ...rest] = process.argv.slice(2);

if (chosen !== undefined && !available.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". Choose from: ${available.join(', ')}.`);
  process.exit(2);
}
if (!hasShared) {
  console.error('Skipped: the benchmarks read real data from ../shared (or $FRAGTREE_SHARED), which is absent.');
  process.exit(0);
}
for (const name of chosen ? [chosen] : QUICK) {
  console.log(`\n# ${name}`);
  const args = [...process.execArgv, `${folder}${name}.bench.ts`, ...rest];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
if (!chosen) console.log(`\nOthers: npm run bench -- ${available.filter((name) => !QUICK.includes(name)).join(' | ')}`);
