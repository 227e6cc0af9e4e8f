import { ApplicationFailure, Context, log } from '@temporalio/activity';
import { heartbeating } from '../../activities/temporal/attempt.js';
import { callInProcess } from '../../activities/temporal/subprocess.js';
import { FragtreeError } from '../../core/errors.js';
import { builtFile } from '../../storage/package.js';
import { checked } from '../../workflows/contracts/checked.js';
import {
  type FiringActivities,
  type FiringRequest,
  firingRequest,
  type FiringResult,
  firingResult,
} from '../../workflows/contracts/firing.js';
import type { Cluster } from '../connect/cluster.js';
import { outcomeOf } from '../workflow-state.js';
import { Archive } from './archive.js';
import { discardPartial } from './fire.js';
import { refuseOutside } from './folders.js';

/** The workers that see the same folders, and may use them for schedules. */
export interface Site {
  name: string;
  /** Real paths. */
  folders: string[];
  /** Names the cluster, if this process's own environment does not. */
  env?: NodeJS.ProcessEnv;
}

function pathsIn({ sources, output, options }: FiringRequest): string[] {
  return [
    ...sources,
    output,
    ...[options.model, options.structures, options.library].flatMap((path) => (path === undefined ? [] : String(path))),
  ];
}

/** Whether no other attempt will follow this one, because the firing was cancelled, terminated or timed out. */
async function isFiringOver({ temporal }: Cluster): Promise<boolean> {
  const { cancellationDetails, info } = Context.current();
  if (!cancellationDetails?.notFound || !info.workflowExecution) return cancellationDetails?.cancelRequested ?? false;
  // Temporal also disowns an attempt whose worker was frozen, and then the next one needs the partial run.
  const { workflowId, runId } = info.workflowExecution;
  return outcomeOf(await temporal.workflow.getHandle(workflowId, runId).describe()) !== 'running';
}

export function firingActivities(cluster: Cluster, { folders, env }: Site): FiringActivities {
  async function fireInProcess(request: FiringRequest, signal: AbortSignal): Promise<FiringResult> {
    await refuseOutside(folders, pathsIn(request));
    try {
      const result = firingResult.parse(
        await callInProcess(builtFile('cluster/schedules/firing-main.js'), request, { signal, env }),
      );
      log.info('the schedule has a new run', { schedule: request.schedule, result });
      return result;
    } catch (error) {
      if (error instanceof FragtreeError || (await isFiringOver(cluster))) {
        const archive = new Archive(request.output);
        await discardPartial(cluster, archive, archive.partialPathOf(Archive.nameFor(request.firedAt))).catch(
          () => undefined,
        );
      }
      throw error;
    }
  }

  return {
    async fire(input) {
      try {
        return await heartbeating((signal) => fireInProcess(checked(firingRequest, input), signal));
      } catch (error) {
        throw error instanceof FragtreeError ? ApplicationFailure.nonRetryable(error.message, 'FiringFailed') : error;
      }
    },
  };
}
