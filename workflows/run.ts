import {
  CancellationScope,
  ChildWorkflowCancellationType,
  executeChild,
  isCancellation,
  makeContinueAsNewFunc,
  proxyActivities,
  upsertMemo,
  workflowInfo,
} from '@temporalio/workflow';
import type { Range } from '../core/plan/ranges.js';
import { batchWorkflow } from './batch.js';
import { checked } from './contracts/checked.js';
import { type ControlActivities, type RunInput, type RunState, runState, type StageProgress } from './contracts/run.js';
import { PROGRESS_MEMO } from './contracts/names.js';
import { ACTIVITY_OPTIONS } from './retries.js';
import { addTallies } from './contracts/tally.js';

// Planning a million compounds holds a worker's main thread for seconds at a time.
const { planStage } = proxyActivities<ControlActivities>({ ...ACTIVITY_OPTIONS, heartbeatTimeout: '20 seconds' });
const { nextBatch, discardRun } = proxyActivities<ControlActivities>(ACTIVITY_OPTIONS);

const now = (): string => new Date().toISOString();

function publish(state: RunState): void {
  upsertMemo({ [PROGRESS_MEMO]: state });
}

async function runBatch(state: RunState, progress: StageProgress, shards: Range[]): Promise<void> {
  const { run, limits } = state;
  const [from, to] = [shards[0][0], shards[shards.length - 1][1]];
  const batch = { workflowId: `${workflowInfo().workflowId}-${run.round}-${progress.stage}-${from}`, from, to };
  progress.batches.push(batch);
  publish(state);
  const tally = await executeChild(batchWorkflow, {
    workflowId: batch.workflowId,
    args: [{ run, stage: progress.stage, shards, window: limits.window }],
    // Temporal ends the batches when this workflow ends, which takes no worker.
    cancellationType: ChildWorkflowCancellationType.ABANDON,
  });
  progress.batches = progress.batches.filter((other) => other !== batch);
  progress.solved += tally.shards;
  state.tally = addTallies(state.tally, tally);
  publish(state);
}

/** Hands out the stage's shards in batches, until all are done or the history is long enough. */
async function runBatches(state: RunState, progress: StageProgress): Promise<void> {
  const { window, batchSize: size, historyEvents } = state.limits;
  const { stage, shardCount } = progress;
  const running = new Set<Promise<unknown>>();
  while (progress.cursor < shardCount) {
    const { shards, lanes } = await nextBatch({
      run: state.run,
      stage,
      from: progress.cursor,
      shardCount,
      window,
      size,
    });
    progress.cursor = shards.at(-1)?.[1] ?? shardCount;
    if (shards.length === 0) break;
    // A failed batch stays in the set, and so fails the next wait.
    const batch: Promise<unknown> = runBatch(state, progress, shards).then(() => running.delete(batch));
    batch.catch(() => undefined);
    running.add(batch);
    while (running.size >= lanes) await Promise.race(running);
    if (workflowInfo().historyLength >= historyEvents) break;
  }
  await Promise.all(running);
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
