import { onTestFinished } from 'vitest';
import { freePort } from '../../cluster/ports.js';
import { startFragtree } from './cli.js';
import { hasEnded, kill, until } from './servers.js';

export async function freeAddresses() {
  return { TEMPORAL_ADDRESS: `127.0.0.1:${await freePort()}`, NATS_URL: `nats://127.0.0.1:${await freePort()}` };
}

/** `fragtree cluster up`, for the length of a test. It takes its ports from the variables. */
export function clusterUp(dataDir: string, env: Record<string, string>, ...flags: string[]) {
  const up = startFragtree(['cluster', 'up', '--data-dir', dataDir, '--threads', '1', ...flags], env);
  onTestFinished(() => kill(up.child));
  return {
    ...up,
    ready: () => until(() => up.output.stdout.includes('ready') || hasEnded(up.child)),
    /** Every process that it has started, by its log. */
    children: () =>
      [...up.output.stderr.matchAll(/"child":"([^"]+)","childPid":(\d+)/g)].map(([, name, pid]) => ({
        name,
        pid: Number(pid),
      })),
  };
}
