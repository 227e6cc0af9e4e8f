import { Client, Connection, isGrpcServiceError } from '@temporalio/client';
import { loadClientConnectConfig } from '@temporalio/envconfig';
import { FragtreeError, messageOf } from '../../core/errors.js';
import { type Deadline, reach, type Variables } from './reach.js';

const GRPC = { notFound: 5, permissionDenied: 7, unauthenticated: 16 };
const ANSWER_MS = 3000;

export interface TemporalConfig {
  /** For a client's connection and a worker's native one alike. */
  options: ReturnType<typeof loadClientConnectConfig>['connectionOptions'];
  namespace: string;
}

/** The gRPC status behind an error of Temporal's client, if there is one. */
export function grpcCode(error: unknown): number | undefined {
  if (isGrpcServiceError(error)) return error.code;
  return error instanceof Error ? grpcCode(error.cause) : undefined;
}

export function temporalConfig(env: Variables): TemporalConfig {
  try {
    const { connectionOptions, namespace = 'default' } = loadClientConnectConfig({ overrideEnvVars: env });
    return { options: { ...connectionOptions, address: connectionOptions.address ?? '127.0.0.1:7233' }, namespace };
  } catch (error) {
    throw new FragtreeError(`the TEMPORAL_* settings cannot be used: ${messageOf(error)}`);
  }
}

export async function connectTemporal({ options, namespace }: TemporalConfig, deadline: Deadline): Promise<Client> {
  const server = `Temporal at ${options.address}`;
  return reach(server, deadline, async () => {
    // Without the client's own retries, which would turn every cause into a time-out.
    const probe = Connection.lazy({ ...options, interceptors: [] });
    try {
      await probe.withDeadline(Date.now() + ANSWER_MS, () => probe.workflowService.describeNamespace({ namespace }));
      return new Client({ connection: Connection.lazy(options), namespace });
    } catch (error) {
      const code = grpcCode(error);
      if (code === GRPC.permissionDenied || code === GRPC.unauthenticated) {
        throw new FragtreeError(
          `${server} refused the credentials. Set TEMPORAL_API_KEY, or the TEMPORAL_TLS_* variables.`,
        );
      }
      // A server that has just started lacks its namespace for a moment, so this is tried again too.
      if (code === GRPC.notFound)
        throw new Error(`it has no namespace "${namespace}"; see TEMPORAL_NAMESPACE`, { cause: error });
      throw new Error(
        /Last error: (?:Error: )?(.+?)\.? (?:Resolution note|\(\d{4})/.exec(messageOf(error))?.[1] ?? messageOf(error),
        { cause: error },
      );
    } finally {
      await probe.close();
    }
  });
}
