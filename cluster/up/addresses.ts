import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FragtreeError, messageOf } from '../../core/errors.js';
import { errorCode } from '../../storage/files.js';
import { freePort, hostAndPort, LOOPBACK } from '../ports.js';

const STANDARD = { temporal: 7233, nats: 4222, uiOffset: 1000 };

/** The servers of a `cluster up` that was just killed take a moment to let go of their ports. */
const RELEASE = { tries: 20, pauseMs: 100 };

export interface WantedPorts {
  host: string;
  temporalPort?: number;
  natsPort?: number;
  uiPort?: number;
}

export interface Addresses extends Required<WantedPorts> {
  temporal: string;
  nats: string;
  ui: string;
}

/** The port of an address on this machine, so that the commands of one shell all mean the same cluster. */
function localPortIn(address: string | undefined): number | undefined {
  const port = /^(?:\w+:\/\/)?(?:localhost|127\.0\.0\.1):(\d+)\/?$/.exec(address ?? '')?.[1];
  return port === undefined ? undefined : Number(port);
}

async function claim(port: number, host: string, flag: string): Promise<number> {
  for (let tries = 1; ; tries++) {
    try {
      return await freePort(port, host);
    } catch (error) {
      if (errorCode(error) !== 'EADDRINUSE')
        throw new FragtreeError(`cannot listen on ${hostAndPort(host, port)}: ${messageOf(error)}`);
      if (tries === RELEASE.tries)
        throw new FragtreeError(`port ${port} is in use. Stop what listens there, or choose another with ${flag}.`);
    }
    await sleep(RELEASE.pauseMs);
  }
}

export async function chooseAddresses({ host, ...wanted }: WantedPorts, env = process.env): Promise<Addresses> {
  const temporalPort = await claim(
    wanted.temporalPort ?? localPortIn(env.TEMPORAL_ADDRESS) ?? STANDARD.temporal,
    host,
    '--temporal-port',
  );
  const natsPort = await claim(wanted.natsPort ?? localPortIn(env.NATS_URL) ?? STANDARD.nats, host, '--nats-port');
  if (natsPort === temporalPort) throw new FragtreeError(`Temporal and NATS cannot both have port ${natsPort}`);
  const usualUi = temporalPort + STANDARD.uiOffset === natsPort ? 0 : temporalPort + STANDARD.uiOffset;
  const uiPort = await (wanted.uiPort === undefined
    ? freePort(usualUi, host).catch(() => freePort(0, host))
    : claim(wanted.uiPort, host, '--ui-port'));
  const at = (port: number): string => hostAndPort(['0.0.0.0', '::'].includes(host) ? LOOPBACK : host, port);
  return {
    host,
    temporalPort,
    natsPort,
    uiPort,
    temporal: at(temporalPort),
    nats: `nats://${at(natsPort)}`,
    ui: `http://${at(uiPort)}`,
  };
}

/** Our environment, pointed at these servers, and without the settings and credentials of any other cluster. */
export function environmentFor(
  { temporal, nats }: Pick<Addresses, 'temporal' | 'nats'>,
  dataDir: string,
): NodeJS.ProcessEnv {
  const neutral = Object.entries(process.env).filter(([name]) => !/^(TEMPORAL|NATS)_/.test(name));
  // No such file exists, which keeps the user's own Temporal profile out.
  const profiles = join(dataDir, 'temporal.toml');
  return { ...Object.fromEntries(neutral), TEMPORAL_ADDRESS: temporal, TEMPORAL_CONFIG_FILE: profiles, NATS_URL: nats };
}
