import { z } from 'zod';

/** Where a page's server listens, and whom it answers. */
export const serverSettings = z.object({
  host: z.string().min(1).default('127.0.0.1').describe('the address to listen on; beyond loopback, a token is needed'),
  port: z.int().min(0).max(65535).optional().describe('the port to listen on; 0 takes any free one'),
  token: z
    .string()
    .regex(/^[\x21-\x7e]+$/, 'a token is ASCII without blanks')
    .optional()
    .describe('what visitors must present (default: $FRAGTREE_TOKEN; beyond loopback, a random one)'),
  allowHosts: z.string().optional().describe('further names by which the server is reached, separated by commas'),
});

export type ServerOptions = z.input<typeof serverSettings>;
