import { setTimeout as sleep } from 'node:timers/promises';
import { FragtreeError } from '../core/errors.js';
import { sizeOf } from '../core/plan/ranges.js';
import { STAGE_ROUTES, type StageName } from '../core/plan/stages.js';
import type { Engine, PreparedRun } from '../pipeline/engine.js';
import type { Obstacle, Patience } from '../storage/nats/patience.js';
import { callRoll } from '../storage/nats/roll-call.js';
import { deleteRunStorage } from '../storage/nats/run-storage.js';
import { programDigest } from '../storage/package.js';
import { runWorkflowId, STORAGE_LOST } from '../workflows/contracts/names.js';
import type { RunState } from '../workflows/contracts/run.js';
import type { Outcome } from '../workflows/contracts/status.js';
import type { Cluster } from './connect/cluster.js';
import { outwaitingTemporal } from './outwait.js';
import { Receiver } from './receiver.js';
import { lackOfWorkers, progressOf } from './run-status.js';
import { submitRound } from './submit.js';
import { describeWorkflow, type Failure, failureOf, outcomeOf, runStateOf } from './workflow-state.js';

const LOOK_EVERY_MS = { usually: 500, atTheEnd: 50 };
const ROLL_CALL = { afterIdleMs: 3000, waitMs: 1000 };
const REPEAT_MESSAGE_AFTER_MS = 60_000;
const MAX_FRUITLESS_ROUNDS = 3;

export interface ClusterEngineOptions {
  /** Leave once the run is submitted. */
  detach?: boolean;
  /** Refuse a run that was cancelled, rather than submit it again. */
  collectOnly?: boolean;
}

interface Round {
  outcome: Outcome;
  state?: RunState;
  failure?: Failure;
}

/** A run's submitter. It keeps no state of its own, so another process can take over at any moment. */
class Submitter {
  private readonly planned = new Map<StageName, number>();
  private readonly saidAt = new Map<string, number>();
  private latest = { progress: '', at: Date.now() };

  constructor(
    private readonly cluster: Cluster,
    private readonly run: PreparedRun,
  ) {}

  async carryOut({ detach, collectOnly }: ClusterEngineOptions): Promise<boolean> {
    const { id, signal } = this.run;
    const earlier = await this.look(signal);
    if (collectOnly && earlier?.outcome === 'cancelled') throw this.cancelled();
    if (earlier?.outcome !== 'running' && earlier?.outcome !== 'completed') {
      // A failed round, or one that Temporal has forgotten, may have left results.
      await this.receiver().receive(() => true, this.patience('NATS', signal));
      await submitRound(this.cluster, this.run, this.patience('the cluster', signal));
    }
    if (detach) return false;

    for (let fruitless = 0, held = -1; ;) {
      const { outcome, failure } = await this.follow();
      const lost = outcome === 'completed' || failure?.type === STORAGE_LOST;
      fruitless = this.heldCount() > held ? 0 : fruitless + 1;
      held = this.heldCount();
      if (this.isWhole() || !lost || fruitless >= MAX_FRUITLESS_ROUNDS) {
        await this.run.collector.checkpoint();
        await deleteRunStorage(this.cluster.nats, id, this.patience('NATS', signal));
        if (outcome === 'cancelled') throw this.cancelled();
        if (this.isWhole()) return true;
        const cause = failure?.message ?? 'its results keep getting lost in NATS';
        throw new FragtreeError(
          `run ${id} failed: ${cause}. What is done is kept: the same command goes on from there.`,
        );
      }
      this.run.onMessage(
        `${failure ? `Data was lost (${failure.message})` : 'Some results were lost'}. What is missing is computed again.`,
      );
      await submitRound(this.cluster, this.run, this.patience('the cluster', signal));
    }
  }

  /** Collects until the round is over and nothing more can come. */
  private async follow(): Promise<Round> {
    const stop = new AbortController();
    const signal = AbortSignal.any([stop.signal, ...(this.run.signal ? [this.run.signal] : [])]);
    let over = false;
    const receiving = this.receiver().receive(() => over, this.patience('NATS', signal));
    receiving.catch((error: unknown) => stop.abort(error));
    try {
      for (;;) {
        const round = (await this.look(signal)) ?? {
          outcome: 'failed',
          failure: { message: 'Temporal has lost the run', type: STORAGE_LOST },
        };
        if (round.state) await this.report(round.state, signal);
        over = round.outcome !== 'running';
        if (over && (this.isWhole() || round.outcome === 'cancelled')) return round;
        if (over && (await Promise.race([receiving.then(() => true), sleep(LOOK_EVERY_MS.atTheEnd, false)])))
          return round;
        if (!over) await sleep(this.isWhole() ? LOOK_EVERY_MS.atTheEnd : LOOK_EVERY_MS.usually);
      }
    } finally {
      stop.abort();
      await receiving.catch(() => undefined);
    }
  }

  private look(signal?: AbortSignal): Promise<Round | undefined> {
    const { temporal } = this.cluster;
    return outwaitingTemporal(temporal, this.patience('Temporal', signal), async () => {
      const workflow = await describeWorkflow(temporal, runWorkflowId(this.run.id));
      if (!workflow) return undefined;
      const outcome = outcomeOf(workflow);
      return {
        outcome,
        state: runStateOf(workflow),
        failure: outcome === 'failed' ? await failureOf(temporal, workflow) : undefined,
      };
    });
  }

  private async report(state: RunState, signal: AbortSignal): Promise<void> {
    const { temporal, nats } = this.cluster;
    const { collector, stages, onProgress } = this.run;
    for (const { stage, shardCount } of state.progress) {
      this.planned.set(stage, shardCount);
      collector.expect(stage, shardCount);
    }
    const unfinished = (stage: StageName, index: number): boolean =>
      STAGE_ROUTES[stage].collected ? this.lacks(stage) : !state.progress[index]?.finishedAt;
    const stage = stages.find(unfinished) ?? stages[stages.length - 1];
    const done = STAGE_ROUTES[stage].collected
      ? sizeOf(collector.held(stage))
      : (await outwaitingTemporal(temporal, { signal }, () => progressOf(temporal, state))).stages[
          stages.indexOf(stage)
        ].done;
    onProgress({ stage, done, total: this.planned.get(stage) ?? 0 });

    if (this.latest.progress !== `${stage} ${done}`) this.latest = { progress: `${stage} ${done}`, at: Date.now() };
    if (Date.now() - this.latest.at < ROLL_CALL.afterIdleMs) return;
    this.latest.at = Date.now();
    // The wait for answers must not hold up the watch.
    void callRoll(nats, ROLL_CALL.waitMs).then(
      (workers) => {
        const lack = lackOfWorkers(programDigest(), workers);
        if (lack && !signal.aborted) this.say(`Waiting: ${lack}.`);
      },
      () => undefined,
    );
  }

  private lacks(stage: StageName): boolean {
    return !this.planned.has(stage) || this.run.collector.missing(stage, 1).length > 0;
  }

  private isWhole(): boolean {
    return !this.run.stages.some((stage) => STAGE_ROUTES[stage].collected && this.lacks(stage));
  }

  private heldCount(): number {
    return sizeOf(this.run.stages.flatMap((stage) => this.run.collector.held(stage)));
  }

  private receiver(): Receiver {
    return new Receiver(this.cluster.nats, { ...this.run, runId: this.run.id, program: programDigest() });
  }

  private patience(server: string, signal = new AbortController().signal): Patience & { signal: AbortSignal } {
    const onWait = (obstacle: Obstacle): void =>
      this.say(
        obstacle === 'full' ? 'Waiting: NATS has no storage left.' : `Waiting for ${server}, which does not answer.`,
      );
    return { signal, onWait };
  }

  private say(message: string): void {
    if (Date.now() - (this.saidAt.get(message) ?? 0) < REPEAT_MESSAGE_AFTER_MS) return;
    this.saidAt.set(message, Date.now());
    this.run.onMessage(message);
  }

  private cancelled(): FragtreeError {
    return new FragtreeError(
      `run ${this.run.id} was cancelled. The command that started it would go on from what was collected.`,
    );
  }
}

/** Runs the shards on a cluster's workers. The run goes on there whether or not this process stays. */
export function clusterEngine(cluster: Cluster, options: ClusterEngineOptions = {}): Engine {
  return async (run) => {
    try {
      return { collected: await new Submitter(cluster, run).carryOut(options) };
    } catch (error) {
      if (!run.signal?.aborted) throw error;
      run.onMessage(`The cluster keeps run ${run.id}. To end it: fragtree cancel ${run.id}`);
      throw run.signal.reason;
    }
  };
}
