import type { VNode } from 'preact';
import type { ClusterStatus } from '../../../workflows/contracts/status.js';
import { Badge, Card, Meter } from '../../common/browser/components.js';
import { formatCount } from '../../common/browser/format.js';
import { LoadChart } from './load-chart.js';
import { type Column, formatBytes, Table, type ViewProps, When } from './parts.js';

type Worker = ClusterStatus['workers'][number];

const NAME: Column<Worker> = [
  'Worker',
  ({ id, stopping }) => (
    <>
      <code>{id}</code> {stopping && <Badge tone="warning">stopping</Badge>}
    </>
  ),
];

const LOAD: Column<Worker>[] = [
  [
    'Busy threads',
    ({ busyThreads, threads }) =>
      threads === 0 ? (
        'schedules only'
      ) : (
        <>
          <Meter share={busyThreads / threads} /> {busyThreads} of {threads}
        </>
      ),
  ],
  ['Shards', ({ shardsDone }) => formatCount(shardsDone), 'number'],
  ['Failed', ({ shardsFailed }) => formatCount(shardsFailed), 'number'],
  ['Memory', ({ memoryBytes }) => formatBytes(memoryBytes), 'number'],
];

export function WorkersCard({ cluster, more = [] }: ViewProps & { more?: Column<Worker>[] }): VNode {
  const empty = (
    <>
      No worker answers. Start one with <code>fragtree worker</code>.
    </>
  );
  return (
    <Card title="Workers">
      <Table columns={[NAME, ...LOAD, ...more]} rows={cluster.workers} keyOf={({ id }) => id} empty={empty} />
    </Card>
  );
}

export function LoadCard({ live }: ViewProps): VNode {
  return (
    <Card title="Load" hint="busy threads, under all threads">
      <LoadChart history={live.history} />
    </Card>
  );
}

export function WorkersView(props: ViewProps): VNode {
  const more: Column<Worker>[] = [
    ['CPU', ({ cpuSeconds }) => `${formatCount(Math.round(cpuSeconds))} s`, 'number'],
    ['Started', ({ startedAt }) => <When time={startedAt} now={props.cluster.at} />, 'number'],
    [
      'Build',
      ({ version, program }) => (
        <>
          {version} <code class="muted">{program}</code>
        </>
      ),
    ],
  ];
  return (
    <>
      <LoadCard {...props} />
      <WorkersCard {...props} more={more} />
    </>
  );
}
