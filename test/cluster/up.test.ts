import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectNats } from '../../cluster/connect/nats.js';
import { Deadline } from '../../cluster/connect/reach.js';
import { whileAnsweringAsStarting } from '../../cluster/connect/starting.js';
import { freePort, LOOPBACK } from '../../cluster/ports.js';
import { serverBinary } from '../../cluster/up/binaries.js';
import { isRunning } from '../../storage/folder-lock.js';
import { execute, someTrees, treeFile } from '../pipeline/setup.js';
import { fragtree } from '../support/cli.js';
import { clusterUp, freeAddresses } from '../support/cluster-up.js';
import { EXAMPLE, resultFiles } from '../support/runs.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/servers.js';

test('cluster up serves a run, restarts a dead worker, and leaves no process behind', async () => {
  const [dataDir, env, output, input] = [scratch(), await freeAddresses(), scratch(), treeFile(someTrees(5))];
  const up = clusterUp(dataDir, env, '--workers', '1');
  const run = await fragtree(['align', input, '--cluster', '-o', output], { ...env, FRAGTREE_CONNECT_SECONDS: '60' });
  expect(run.code, run.stderr + up.output.stderr).toBe(0);
  expect(resultFiles(output)).toEqual(resultFiles((await execute('align', input)).output));

  const [sameFolder, samePorts] = await Promise.all([
    clusterUp(dataDir, await freeAddresses()).done,
    clusterUp(scratch(), env).done,
  ]);
  expect(sameFolder).toMatchObject({ code: 1, stderr: expect.stringContaining(`process ${up.child.pid}`) });
  expect(samePorts).toMatchObject({ code: 1, stderr: expect.stringContaining('--temporal-port') });

  process.kill(up.children()[2].pid, 'SIGKILL');
  await until(() => up.children().length === 4);
  expect(up.children().map(({ name }) => name)).toEqual(['temporal', 'nats', 'worker 1', 'worker 1']);
  up.child.kill('SIGTERM');
  expect((await up.done).code).toBe(0);
  for (const { pid } of up.children()) expect(await isRunning(pid)).toBe(false);
});

test('servers that cannot be reached are named, with what to do', async () => {
  const env = { ...(await freeAddresses()), FRAGTREE_CONNECT_SECONDS: '0.1' };
  const { code, stderr } = await fragtree(['run', EXAMPLE, '--cluster', '-o', scratch()], env);
  expect(code).toBe(1);
  expect(stderr).toMatch(/cannot reach Temporal at 127[^]*ECONNREFUSED[^]*NATS at 127[^]*fragtree cluster up/);
});

test('a command outwaits its deadline while the servers are being installed', async () => {
  const port = await freePort();
  let renewals = 0;
  const deadline = Object.assign(new Deadline(3), { renew: () => renewals++ });
  let connecting: Promise<unknown> | undefined;
  await whileAnsweringAsStarting(LOOPBACK, port, () => {
    connecting = connectNats({ NATS_URL: `${LOOPBACK}:${port}` }, deadline).catch((error) => error.message);
    return until(() => renewals > 0);
  });
  expect(await connecting).toContain('cannot reach NATS');
});

test('a server is found by its variable, then on the PATH, and else the user learns where to get it', async () => {
  const folder = scratch();
  const [named, onPath] = ['mine', 'nats-server'].map((name) => join(folder, name));
  for (const file of [named, onPath]) {
    writeFileSync(file, '');
    chmodSync(file, 0o755);
  }
  const find = (env: object) => serverBinary('nats-server', () => undefined, { XDG_CACHE_HOME: scratch(), ...env });
  expect(await find({ FRAGTREE_NATS_BIN: named, PATH: folder })).toBe(named);
  expect(await find({ PATH: folder })).toBe(onPath);
  await expect(find({ FRAGTREE_NATS_BIN: folder })).rejects.toThrow('not a program');
  await expect(find({ PATH: scratch() })).rejects.toThrow(/nats-server\/releases.*FRAGTREE_NATS_BIN/);
});
