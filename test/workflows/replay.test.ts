// Runs and firings that are open during an upgrade must fit the new code. If this fails, guard the change with
// `patched`, and record more histories beside the old ones (see run.test.ts).
import { readdirSync, readFileSync } from 'node:fs';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { expect, test } from 'vitest';
import { builtFile } from '../../storage/package.js';

const folder = new URL('histories/', import.meta.url);
const textOf = (file: string) => readFileSync(new URL(file, folder), 'utf8');

test('recorded histories replay, and one with another activity does not', async () => {
  Runtime.install({
    logger: new DefaultLogger('ERROR'),
    telemetryOptions: { logging: { filter: 'ERROR', forward: {} } },
  });
  const recorded = readdirSync(folder).map(textOf);
  const altered = textOf('v1-run-continued.json').replaceAll('planStage', 'planOtherwise');
  const options = { workflowBundle: { codePath: builtFile('workflow-bundle.js') } };
  const errors = [];
  for await (const { error } of Worker.runReplayHistories(
    options,
    [...recorded, altered].map((text) => JSON.parse(text)),
  )) {
    errors.push(error?.name);
  }
  expect(errors).toEqual([...recorded.map(() => undefined), 'DeterminismViolationError']);
});
