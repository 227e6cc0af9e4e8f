import { render, type VNode } from 'preact';
import { Badge, Notice } from '../../common/browser/components.js';
import { addressOf, useRoute } from '../../common/browser/route.js';
import { Shell } from '../../common/browser/shell.js';
import type { Overview } from '../api.js';
import { useLive } from './live.js';
import { OverviewView } from './overview.js';
import { Away, type ViewProps } from './parts.js';
import { RunsView, RunView } from './runs.js';
import { SchedulesView } from './schedules.js';
import { WorkersView } from './workers.js';
import './operations.css';

const VIEWS: { path: string; label: string; View: (props: ViewProps) => VNode }[] = [
  { path: '', label: 'Overview', View: OverviewView },
  { path: 'runs', label: 'Runs', View: RunsView },
  { path: 'workers', label: 'Workers', View: WorkersView },
  { path: 'schedules', label: 'Schedules', View: SchedulesView },
];

function Servers({ servers, temporalUi }: Overview): VNode {
  return (
    <>
      {Object.entries({ Temporal: servers.temporal, NATS: servers.nats }).map(([name, up]) => (
        <Badge tone={up ? 'good' : 'bad'}>{`${name} ${up ? 'up' : 'down'}`}</Badge>
      ))}
      <Away href={temporalUi && `${temporalUi}/workflows`}>Temporal UI</Away>
    </>
  );
}

function Content({ path: [first = '', runId], ...props }: ViewProps & { path: string[] }): VNode {
  if (first === 'runs' && runId) return <RunView {...props} runId={runId} />;
  const View = VIEWS.find(({ path }) => path === first)?.View;
  return View ? <View {...props} /> : <Notice tone="bad">There is no view at this address.</Notice>;
}

function App(): VNode {
  const { path } = useRoute();
  const live = useLive();
  const { overview, said } = live;
  const tabs = VIEWS.map((view) => ({
    label: view.label,
    href: addressOf([view.path]),
    current: view.path === (path[0] ?? ''),
  }));
  return (
    <Shell tabs={tabs} tools={overview && <Servers {...overview} />}>
      <h1 class="unseen">Operations</h1>
      {!overview && <p class="empty">Asking the cluster…</p>}
      {overview?.problem && (
        <Notice tone="bad">
          {overview.problem}
          {overview.cluster && ` Below is the state at ${new Date(overview.cluster.at).toLocaleTimeString('en-GB')}.`}
        </Notice>
      )}
      {overview?.cluster && (
        <div class={overview.problem ? 'stack stale' : 'stack'}>
          <Content path={path} cluster={overview.cluster} overview={overview} live={live} />
        </div>
      )}
      <div class="toasts" role="status">
        {said && (
          <p key={said} class={said.failed ? 'toast bad' : 'toast'}>
            {said.text}
          </p>
        )}
      </div>
    </Shell>
  );
}

render(<App />, document.getElementById('app')!);
