import { FragtreeError, messageOf } from '../core/errors.js';
import { isLoopback } from '../dashboard/common/guards.js';
import type { PageServer } from '../dashboard/common/server.js';
import type { ServerOptions } from '../dashboard/common/settings.js';
import type { Sighting, WatchedCluster } from '../dashboard/operations/api.js';
import { serveOperations } from '../dashboard/operations/server.js';
import { type Cluster, connectCluster } from './connect/cluster.js';
import { UnreachableError, type Variables } from './connect/reach.js';
import { temporalConfig } from './connect/temporal.js';
import { operationsOn } from './operations.js';
import { answeringServers, serveProbes } from './probes.js';
import { statusMetrics } from './status-metrics.js';

export interface DashboardOptions extends ServerOptions {
  /** The address of Temporal's own web pages. */
  temporalUi?: string;
  metricsPort?: number;
}

const SERVERS = { temporal: 'Temporal', nats: 'NATS' } as const;

async function sight(connect: () => Promise<Cluster>): Promise<Sighting> {
  let cluster: Cluster;
  try {
    cluster = await connect();
  } catch (error) {
    if (!(error instanceof FragtreeError)) throw error;
    const culprits = error instanceof UnreachableError ? error.servers : [error.message];
    const answers = (name: string): boolean => !culprits.some((culprit) => culprit.includes(`${name} at `));
    return { servers: { temporal: answers(SERVERS.temporal), nats: answers(SERVERS.nats) }, problem: error.message };
  }
  const servers = await answeringServers(cluster);
  const silent = (['temporal', 'nats'] as const).filter((server) => !servers[server]).map((server) => SERVERS[server]);
  if (silent.length > 0) {
    return {
      servers,
      problem: `${silent.join(' and ')} ${silent.length > 1 ? 'do' : 'does'} not answer. Runs wait, and lose nothing.`,
    };
  }
  try {
    return { servers, cluster: await operationsOn(cluster).status() };
  } catch (error) {
    return { servers, problem: messageOf(error) };
  }
}

/** Connects when it is first asked, and again after a failure, so that the dashboard is up while the servers are not. */
function watchCluster(env: NodeJS.ProcessEnv): WatchedCluster & { close: () => Promise<void> } {
  let connection: Promise<Cluster> | undefined;
  async function connect(): Promise<Cluster> {
    try {
      const cluster = await (connection ??= connectCluster({ ...env, FRAGTREE_CONNECT_SECONDS: '0.5' }));
      if (!cluster.nats.isClosed()) return cluster;
      await cluster.close();
      throw new UnreachableError(['NATS at its last address (it closed the connection)']);
    } catch (error) {
      connection = undefined;
      throw error;
    }
  }
  return {
    look: () => sight(connect),
    operations: async () => operationsOn(await connect()),
    close: async () => (await connection?.catch(() => undefined))?.close(),
  };
}

/** A development server has its pages 1000 ports above its API. Of any other we cannot know. */
function namespacePages(given: string | undefined, env: NodeJS.ProcessEnv): string | undefined {
  const { options, namespace } = temporalConfig(env as Variables);
  const [, host, port] = /^(.+):(\d+)$/.exec(options.address ?? '') ?? [];
  const ui = given ?? (host && isLoopback(host) ? `http://${host}:${Number(port) + 1000}` : undefined);
  return ui && `${ui.replace(/\/+$/, '')}/namespaces/${encodeURIComponent(namespace)}`;
}

/** Serves the operations dashboard of the cluster that the environment names. */
export async function serveDashboard(
  { temporalUi, metricsPort, ...options }: DashboardOptions,
  env = process.env,
): Promise<PageServer> {
  const watched = watchCluster(env);
  const page = await serveOperations(watched, options, namespacePages(temporalUi, env));
  let stopProbes: (() => void) | undefined;
  async function close(): Promise<void> {
    stopProbes?.();
    await page.close();
    await watched.close();
  }
  if (metricsPort !== undefined) {
    stopProbes = await serveProbes(options.host ?? '127.0.0.1', metricsPort, {
      metrics: async () => statusMetrics((await watched.look()).cluster),
      obstacle: async () => (await watched.look()).problem,
    }).catch(async (error: unknown) => {
      await close();
      throw error;
    });
  }
  return { url: page.url, close };
}
