// The options that the long-running commands share.
import { type Command, Option } from 'commander';
import { z } from 'zod';

export const port = z.int().min(1).max(65535);

export const serviceOptions = z.object({
  host: z.string().default('127.0.0.1').describe('the address to listen on'),
  metricsPort: port.optional().describe('serve /metrics, /healthz and /readyz on this port'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info').describe('of the JSON log on standard error'),
});

export const siteName = z.string().regex(/^[\w.-]{1,100}$/, 'Use letters, digits, ".", "_" and "-"');

export function addAllowFolder(command: Command, help: string): Command {
  const option = new Option('--allow-folder <dir>', help).argParser((folder, earlier: string[] = []) => [
    ...earlier,
    folder,
  ]);
  return command.addOption(option.helpGroup('Options:'));
}

export const CONNECTION_HELP = `
The cluster is the one that TEMPORAL_ADDRESS (default 127.0.0.1:7233) and NATS_URL (default nats://127.0.0.1:4222) name.
docs/cluster.md lists the variables for TLS and credentials.`;
