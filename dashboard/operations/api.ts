// What the operations dashboard answers at /api/status. docs/dashboard.md describes it for users.
import type { ClusterOperations, ClusterStatus } from '../../workflows/contracts/status.js';

export interface Sighting {
  /** Whether each server answers. */
  servers: { temporal: boolean; nats: boolean };
  /** Why there is no status, with the remedy. */
  problem?: string;
  cluster?: ClusterStatus;
}

export interface Overview extends Sighting {
  /** The address of our namespace in Temporal's own web pages. */
  temporalUi?: string;
  /** By run id, where this server shows the report of each finished run whose folder it can read. */
  results: Record<string, string>;
}

/** A cluster whose servers may be away. */
export interface WatchedCluster {
  look: () => Promise<Sighting>;
  /** Rejects with a `FragtreeError` while the servers cannot be reached. */
  operations: () => Promise<ClusterOperations>;
}
