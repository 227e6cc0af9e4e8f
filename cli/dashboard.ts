import type { Command } from 'commander';
import { z } from 'zod';
import type { DashboardOptions } from '../cluster/dashboard.js';
import { serverSettings } from '../dashboard/common/settings.js';
import { addOptions } from './options.js';
import { CONNECTION_HELP, serviceOptions } from './service-options.js';

const dashboardOptions = z.object({
  ...serverSettings.shape,
  temporalUi: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe("the address of Temporal's own pages, for links (default: that of a local server)"),
  metricsPort: serviceOptions.shape.metricsPort,
});

export function register(program: Command): void {
  const command = program
    .command('dashboard')
    .description("serve a live page of a cluster's runs, workers and schedules");
  addOptions(command, 'Options:', dashboardOptions)
    .addHelpText('after', CONNECTION_HELP)
    .action(async (options: DashboardOptions) => {
      const { serveDashboard } = await import('../cluster/dashboard.js');
      const server = await serveDashboard(options);
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
      console.error('Serving the dashboard. Press Ctrl+C to stop.');
      console.log(server.url);
    });
}
