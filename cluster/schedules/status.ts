import { type Client, type ScheduleDescription, ScheduleNotFoundError } from '@temporalio/client';
import { z } from 'zod';
import { firingInput, firingResult } from '../../workflows/contracts/firing.js';
import { DEFAULT_SITE, FIRING_WORKFLOW, PROGRESS_MEMO, siteQueue } from '../../workflows/contracts/names.js';
import type { FiringStatus, ScheduleStatus } from '../../workflows/contracts/status.js';
import { describeQueue } from '../task-queues.js';
import { describeWorkflow, failureOf, outcomeOf } from '../workflow-state.js';

const FIRINGS_SHOWN = 5;

const scheduleNote = z.object({ when: z.string(), site: z.string() });

/** What is kept with a schedule for display. */
export type ScheduleNote = z.output<typeof scheduleNote>;

/** The namespace may hold the schedules of other programs too, and those count as absent. */
export async function describeSchedule(temporal: Client, name: string): Promise<ScheduleDescription | undefined> {
  try {
    const schedule = await temporal.schedule.getHandle(name).describe();
    return schedule.action.workflowType === FIRING_WORKFLOW ? schedule : undefined;
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return undefined;
    throw error;
  }
}

export async function scheduleNames(temporal: Client): Promise<string[]> {
  const names: string[] = [];
  for await (const { scheduleId, action } of temporal.schedule.list()) {
    if (action?.workflowType === FIRING_WORKFLOW) names.push(scheduleId);
  }
  return names.sort();
}

async function firingStatus(temporal: Client, workflowId: string): Promise<FiringStatus[]> {
  const workflow = await describeWorkflow(temporal, workflowId);
  if (!workflow) return [];
  const firing: FiringStatus = { firedAt: workflow.startTime.toISOString(), state: outcomeOf(workflow) };
  if (firing.state === 'failed') firing.failure = (await failureOf(temporal, workflow)).message;
  if (firing.state === 'completed')
    firing.result = firingResult.safeParse(await temporal.workflow.result(workflowId)).data;
  return [firing];
}

export async function scheduleStatus(temporal: Client, name: string): Promise<ScheduleStatus | undefined> {
  const schedule = await describeSchedule(temporal, name);
  const input = firingInput.safeParse(schedule?.action.args?.[0]).data;
  const note = scheduleNote.safeParse(schedule?.action.memo?.[PROGRESS_MEMO]).data;
  if (!schedule || !input || !note) return undefined;
  const { info, state } = schedule;
  const recent = info.recentActions.slice(-FIRINGS_SHOWN).reverse();
  const firings = await Promise.all(recent.map(({ action }) => firingStatus(temporal, action.workflow.workflowId)));
  const { polled } = await describeQueue(temporal, siteQueue(note.site));
  const siteFlag = note.site === DEFAULT_SITE ? '' : ` --site ${note.site}`;
  const { sources, output, keep, options } = input;
  return {
    ...{ name, ...note, sources, output, keep, options, paused: state.paused },
    blocked: polled
      ? undefined
      : `no worker carries out its firings; start one with "fragtree worker${siteFlag} --allow-folder DIR"`,
    nextFiring: state.paused ? undefined : info.nextActionTimes.at(0)?.toISOString(),
    firings: info.numActionsTaken,
    skippedFirings: info.numActionsSkippedOverlap,
    missedFirings: info.numActionsMissedCatchupWindow,
    recentFirings: firings.flat(),
  };
}

export async function listSchedules(temporal: Client): Promise<ScheduleStatus[]> {
  const schedules = await Promise.all((await scheduleNames(temporal)).map((name) => scheduleStatus(temporal, name)));
  return schedules.filter((schedule) => schedule !== undefined);
}
