import type { VNode } from 'preact';
import type { StageName } from '../../../core/plan/stages.js';
import type { RunStatus } from '../../../workflows/contracts/status.js';
import { Badge, Card, Notice } from '../../common/browser/components.js';
import { counted, formatCount, formatSeconds } from '../../common/browser/format.js';
import { Away, type Column, folderName, RunLink, STAGE_LABELS, Table, type ViewProps, When } from './parts.js';
import { RunProgress, RunState, secondsOf } from './run-progress.js';

export function RunsCard({ title, runs, cluster, overview }: ViewProps & { title: string; runs: RunStatus[] }): VNode {
  const columns: Column<RunStatus>[] = [
    ['Folder', ({ runId, directory }) => <RunLink runId={runId}>{folderName(directory)}</RunLink>],
    ['State', (run) => <RunState run={run} />],
    ['Note', ({ failure, blocked, stage }) => failure ?? blocked ?? (stage && STAGE_LABELS[stage])],
    ['Compounds', ({ compounds }) => compounds !== undefined && formatCount(compounds), 'number'],
    ['Retries', ({ tally }) => formatCount(tally.retries), 'number'],
    ['Started', ({ startedAt }) => <When time={startedAt} now={cluster.at} />, 'number'],
    ['Time', (run) => formatSeconds(secondsOf(run, cluster.at)), 'number'],
    ['Results', ({ runId }) => <Away href={overview.results[runId]}>Results</Away>, 'end'],
  ];
  return (
    <Card title={title}>
      <Table columns={columns} rows={runs} keyOf={({ runId }) => runId} empty="None yet." />
    </Card>
  );
}

export const RunsView = (props: ViewProps): VNode => <RunsCard {...props} title="Runs" runs={props.cluster.runs} />;

const shardName = ({ stage, shard }: { stage: StageName; shard?: number }): string =>
  `${STAGE_LABELS[stage]} ${shard === undefined ? 'planning' : `#${shard}`}`;

const SHARD: Column<{ stage: StageName; shard?: number }> = ['Shard', shardName];
const WORKER: Column<{ worker: string }> = ['Worker', ({ worker }) => <code>{worker}</code>];
const TIME: Column<{ seconds: number }> = ['Time', ({ seconds }) => formatSeconds(seconds), 'number'];

/** What a shard's items are, which is what makes a slow one slow. */
const ITEMS: Readonly<Record<StageName, string>> = {
  candidates: 'candidate range',
  trees: 'compound',
  annotations: 'compound',
  tiles: 'pair',
  neighbors: 'pair',
};

function Incidents({ run, now }: { run: RunStatus; now: string }): VNode {
  const rows = [
    ...run.retrying.map((retry) => ({
      ...retry,
      badge: <Badge tone="warning">attempt {retry.attempt}</Badge>,
      at: undefined,
    })),
    ...run.tally.incidents.map((incident) => ({
      ...incident,
      badge: incident.kind === 'crash' ? <Badge tone="bad">passed by</Badge> : <Badge>solved on a retry</Badge>,
    })),
  ];
  const columns: Column<(typeof rows)[number]>[] = [
    SHARD,
    ['State', ({ badge }) => badge],
    ['Cause', ({ cause }) => cause],
    ['When', ({ at }) => (at ? <When time={at} now={now} /> : 'now'), 'number'],
  ];
  const hint = `${counted(run.tally.retries, 'retry', 'retries')}, ${counted(run.tally.crashedItems, 'crashing item')}`;
  return (
    <Card title="Retries and failures" hint={hint}>
      <Table columns={columns} rows={rows} empty="No shard has failed." />
    </Card>
  );
}

export function RunView({ runId, ...props }: ViewProps & { runId: string }): VNode {
  const run = props.cluster.runs.find((one) => one.runId === runId);
  if (!run) return <Notice tone="bad">This cluster has no recent run of that id.</Notice>;
  const running = run.stages.flatMap(({ stage, runningShards }) => runningShards.map((shard) => ({ ...shard, stage })));
  const held: Column<RunStatus['tally']['slowest'][number]> = [
    'Holds',
    ({ stage, items }) => counted(items, ITEMS[stage]),
    'number',
  ];
  return (
    <>
      {run.failure && <Notice tone="bad">{run.failure}</Notice>}
      {run.blocked && <Notice tone="warning">This run waits: {run.blocked}</Notice>}
      <RunProgress {...props} run={run} />
      <Incidents run={run} now={props.cluster.at} />
      <div class="columns">
        <Card title="Slowest shards">
          <Table columns={[SHARD, WORKER, held, TIME]} rows={run.tally.slowest} empty="None is finished." />
        </Card>
        <Card title="At the workers now" hint={running.length > 10 && `the oldest of ${formatCount(running.length)}`}>
          <Table
            columns={[SHARD, WORKER, TIME]}
            rows={running.sort((a, b) => b.seconds - a.seconds).slice(0, 10)}
            empty="No shard."
          />
        </Card>
      </div>
    </>
  );
}
