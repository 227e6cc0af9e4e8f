import type { Cluster } from '../cluster/connect/cluster.js';

/** Connects for one short request. */
export async function onCluster<Result>(request: (cluster: Cluster) => Promise<Result>): Promise<Result> {
  const [{ withCluster }, { promptly }] = await Promise.all([
    import('../cluster/connect/cluster.js'),
    import('../cluster/outwait.js'),
  ]);
  return withCluster((cluster) => promptly(cluster.temporal, () => request(cluster)));
}
