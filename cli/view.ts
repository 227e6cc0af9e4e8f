import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { type ServerOptions, serverSettings } from '../dashboard/common/settings.js';
import { addOptions } from './options.js';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** A machine without a desktop has no opener. The printed address serves there. */
function openInBrowser(url: string): void {
  const [opener, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(opener, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

export function register(program: Command): void {
  const command = program
    .command('view')
    .description("open a run's results in the browser")
    .argument('<dir>', 'the run folder')
    .option('--no-open', 'only print the address')
    .action(async (directory: string, { open, ...options }: ServerOptions & { open: boolean }) => {
      const { viewRun } = await import('../dashboard/results/server.js');
      const server = await viewRun(directory, options);
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
      console.error(`Serving ${directory}. Press Ctrl+C to stop.`);
      console.log(server.url);
      if (open && process.stderr.isTTY) openInBrowser(server.url);
    });
  addOptions(command, 'Server:', serverSettings);
}
