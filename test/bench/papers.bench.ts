// The comparisons of the papers, one after the other. docs/papers.md sets the figures beside the published ones.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMPARISONS = { Trees: 'solvers', Alignment: 'aligners', Annotation: 'annotation' };

// A process each, so that none inherits another's heap or compiled code.
for (const [title, name] of Object.entries(COMPARISONS)) {
  console.log(`\n## ${title}`);
  const script = fileURLToPath(new URL(`${name}.bench.ts`, import.meta.url));
  if (spawnSync(process.execPath, [...process.execArgv, script], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
