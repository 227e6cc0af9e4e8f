import { readManifest } from '../storage/manifest.js';
import { runWorkflowId } from '../workflows/contracts/names.js';

/** A user names a run by its id, its folder or its workflow's id. */
export async function runIdOf(name: string): Promise<string> {
  const prefix = runWorkflowId('');
  return (await readManifest(name))?.runId ?? (name.startsWith(prefix) ? name.slice(prefix.length) : name);
}
