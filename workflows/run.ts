import {
  CancellationScope,
  ChildWorkflowCancellationType,
  condition,
  executeChild,
  isCancellation,
  makeContinueAsNewFunc,
  proxyActivities,
  setHandler,
  upsertMemo,
  workflowInfo,
} from '@temporalio/workflow';
import type { Range } from '../core/plan/ranges.js';
import { batchWorkflow, runningDrySignal } from './batch.js';
import { checked } from './contracts/checked.js';
import { type ControlActivities, type RunInput, type RunState, runState, type StageProgress } from './contracts/run.js';
import { batchWorkflowId, PROGRESS_MEMO } from './contracts/names.js';
import { ACTIVITY_OPTIONS } from './retries.js';
import { addTallies } from './contracts/tally.js';

// Planning a million compounds holds a worker's main thread for seconds at a time.
const { planStage } = proxyActivities<ControlActivities>({ ...ACTIVITY_OPTIONS, heartbeatTimeout: '20 seconds' });
const { nextBatch, discardRun } = proxyActivities<ControlActivities>(ACTIVITY_OPTIONS);

const now = (): string => new Date().toISOString();

function publish(state: RunState): void {
  upsertMemo({ [PROGRESS_MEMO]: state });
}

async function runBatch(state: RunState, progress: StageProgress, shards: Range[], workflowId: string): Promise<void> {
  const span: Range = [shards[0][0], shards[shards.length - 1][1]];
  progress.batches.push(span);
  publish(state);
  const tally = await executeChild(batchWorkflow, {
    workflowId,
    args: [{ run: state.run, stage: progress.stage, shards, window: state.limits.window }],
    // Temporal ends the batches when this workflow ends, which takes no worker.
    cancellationType: ChildWorkflowCancellationType.ABANDON,
  });
  progress.batches = progress.batches.filter((other) => other !== span);
  progress.solved += tally.shards;
  state.tally = addTallies(state.tally, tally);
  publish(state);
}

/** Hands out the stage's shards in batches, until all are done or the history is long enough. */
async function runBatches(state: RunState, progress: StageProgress): Promise<void> {
  const { run, limits } = state;
  const { stage, shardCount } = progress;
  const request = { run, stage, shardCount, window: limits.window, size: limits.batchSize };
  const batches: Promise<void>[] = [];
  const inLanes = new Set<string>();
  let failed = false;
  setHandler(runningDrySignal, (workflowId) => void inLanes.delete(workflowId));

  while (progress.cursor < shardCount && !failed) {
    const { shards, lanes } = await nextBatch({ ...request, from: progress.cursor });
    progress.cursor = shards.at(-1)?.[1] ?? shardCount;
    if (shards.length === 0) break;
    const workflowId = batchWorkflowId(run, stage, shards[0][0]);
    const batch = runBatch(state, progress, shards, workflowId);
    batch.catch(() => (failed = true));
    batches.push(batch);
    inLanes.add(workflowId);
    await condition(() => inLanes.size < lanes || failed);
    if (workflowInfo().historyLength >= limits.historyEvents) break;
  }
  await Promise.all(batches);
}

/** Runs the stages in order. Results go straight from the workers to NATS; the state here is a cursor per stage. */
export async function runWorkflow(input: RunInput): Promise<RunState> {
  const state = checked(runState, input);
  try {
    for (const [index, stage] of state.stages.entries()) {
      if (!state.progress[index]) {
        const planned = await planStage({ run: state.run, stage });
        state.progress.push({ stage, ...planned, startedAt: now(), cursor: 0, solved: 0, batches: [] });
      }
      const progress = state.progress[index];
      await runBatches(state, progress);
      if (progress.cursor < progress.shardCount) {
        return await makeContinueAsNewFunc<typeof runWorkflow>({ memo: { [PROGRESS_MEMO]: state } })(state);
      }
      progress.finishedAt ??= now();
      publish(state);
    }
    return state;
  } catch (error) {
    if (isCancellation(error)) await CancellationScope.nonCancellable(() => discardRun(state.run));
    throw error;
  }
}
