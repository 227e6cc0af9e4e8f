import type { ActivityOptions } from '@temporalio/workflow';

/**
 * An activity outwaits an absent or full NATS by itself, so its time is hardly limited, and it is the heartbeat that
 * finds a dead worker. An attempt is spent only when a worker dies or stops, and a long run may see that often.
 */
export const ACTIVITY_OPTIONS = {
  startToCloseTimeout: '30 days',
  heartbeatTimeout: '10 seconds',
  retry: { initialInterval: '500 ms', backoffCoefficient: 1.5, maximumInterval: '10 seconds', maximumAttempts: 25 },
} satisfies ActivityOptions;
