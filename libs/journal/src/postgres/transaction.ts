import { connect, type Socket } from 'node:net';
import type { Client, QueryResult, QueryResultRow } from 'pg';

/** Neither the server's default isolation, nor a setting that hides its warnings, may apply. */
const BEGIN: string =
  'BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL client_min_messages = warning';
/** The function in PostgreSQL that waits for standbys. Its name is the same in every language. */
const STANDBY_WAIT: string = 'SyncRepWaitForLSN';

const enum Cancel {
  Code = 80877102,
  Bytes = 16,
  TimeoutMs = 1000,
}

/**
 * Runs one statement as a transaction. All of it is sent in one write, so it takes one round trip,
 * and a node that is paused holds no lock.
 */
export async function transact<Row extends QueryResultRow>(
  client: Client,
  text: string,
  values: unknown[] | undefined,
): Promise<Row[]> {
  const warners: (string | undefined)[] = [];
  const listen = ({ routine }: { routine?: string }): number => warners.push(routine);
  const { stream } = client.connection;
  client.on('notice', listen);
  stream.cork();
  const steps: Promise<QueryResult<Row>>[] = [
    client.query<Row>(BEGIN).catch(inDoubt),
    client.query<Row>(text, values),
    client.query<Row>('COMMIT').catch(inDoubt),
  ];
  stream.uncork();
  const [, { rows }] = await Promise.all(steps).finally(() => client.off('notice', listen));
  // PostgreSQL reports a cancelled wait as a success, with a warning.
  if (warners.includes(STANDBY_WAIT)) throw new Error('the wait for its standby was cancelled');
  return rows;
}

/** Takes the SQLSTATE away: only that of the statement itself can show that nothing was committed. */
function inDoubt({ message }: Error): never {
  throw new Error(message);
}

/**
 * Asks the server to stop the client's statement. A backend that waits for a standby or a lock does
 * not notice that its connection has closed, and would stay. Never rejects.
 */
export function cancel(client: Client): Promise<void> {
  const { host, port, processID, secretKey } = client as Client &
    Record<'processID' | 'secretKey', number>;
  const request: Buffer = Buffer.alloc(Cancel.Bytes);
  [Cancel.Bytes, Cancel.Code, processID, secretKey].forEach((word, index) =>
    request.writeInt32BE(word, 4 * index),
  );
  const socket: Socket = host.startsWith('/')
    ? connect(`${host}/.s.PGSQL.${port}`)
    : connect(port, host);
  socket.setTimeout(Cancel.TimeoutMs, () => socket.destroy()).write(request);
  return new Promise((resolve) =>
    socket
      .on('error', () => undefined)
      .on('close', () => resolve())
      .resume(),
  );
}
