import { once } from 'node:events';
import { createServer } from 'node:http';
import { FragtreeError, messageOf } from '../core/errors.js';
import type { Cluster } from './connect/cluster.js';

const CHECK_MS = 2000;

export interface Probes {
  metrics: () => Promise<string>;
  /** Why the process cannot work just now, if it cannot. */
  obstacle: () => Promise<string | undefined>;
}

export async function answeringServers({ temporal, nats }: Cluster): Promise<{ temporal: boolean; nats: boolean }> {
  const late = once(AbortSignal.timeout(CHECK_MS), 'abort').then(() => false);
  const answers = (call: Promise<unknown>): Promise<boolean> =>
    Promise.race([
      call.then(
        () => true,
        () => false,
      ),
      late,
    ]);
  const [temporalAnswers, natsAnswers] = await Promise.all([
    answers(temporal.withDeadline(Date.now() + CHECK_MS, () => temporal.workflowService.getSystemInfo({}))),
    answers(nats.flush()),
  ]);
  return { temporal: temporalAnswers, nats: natsAnswers };
}

/** Names the server that does not answer, if one does not. */
export async function silentServer(cluster: Cluster): Promise<string | undefined> {
  const { temporal, nats } = await answeringServers(cluster);
  return temporal && nats ? undefined : `${temporal ? 'NATS' : 'Temporal'} does not answer`;
}

/**
 * Serves `/metrics`, `/readyz`, and `/healthz`, which stays good while a server is away, since a restart would not help.
 * Returns the function that stops serving.
 */
export async function serveProbes(host: string, port: number, probes: Probes): Promise<() => void> {
  async function answer(path: string): Promise<[status: number, text: string]> {
    if (path === '/metrics') return [200, await probes.metrics()];
    if (path === '/healthz') return [200, 'ok\n'];
    if (path !== '/readyz') return [404, 'There are /metrics, /healthz and /readyz.\n'];
    const obstacle = await probes.obstacle();
    return obstacle === undefined ? [200, 'ok\n'] : [503, `${obstacle}\n`];
  }

  const server = createServer((request, response) => {
    void answer((request.url ?? '').split('?')[0])
      .catch((error: unknown) => [500, `${messageOf(error)}\n`] as const)
      .then(([status, text]) =>
        response.writeHead(status, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(text),
      );
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new FragtreeError(
      `cannot serve metrics on ${host}:${port} (${messageOf(error)}). Choose another --metrics-port.`,
    );
  }
  return () => server.close().closeAllConnections();
}
