import { promisify } from 'node:util';
import {
  credentials,
  Metadata,
  Server,
  ServerCredentials,
  type ServerDuplexStream,
  status,
} from '@grpc/grpc-js';
import {
  asIs,
  encodeStatusDetails,
  OPERATIONS,
  refusal,
  STATUS_DETAILS_KEY,
} from '@pinlist/protocol';
import { Peer } from './peer';
import { PeerPipeline } from './peer-pipeline';

const BATCHES = 100;

function answerAllAndDrain(stream: ServerDuplexStream<Buffer, Buffer>) {
  const metadata = new Metadata();
  metadata.set(STATUS_DETAILS_KEY, encodeStatusDetails(refusal('SHUTTING_DOWN', 'draining')));
  let answered = 0;
  stream.on('data', (batch: Buffer) => {
    stream.write(batch);
    if (++answered === BATCHES) stream.emit('error', { code: status.UNAVAILABLE, metadata });
  });
}

test('a batch that ran is not refused when the status overtakes its answer', async () => {
  const server = new Server();
  server.register(OPERATIONS.pipeline.path, answerAllAndDrain, asIs, asIs, 'bidi');
  const bind = promisify(server.bindAsync.bind(server));
  const port = await bind('127.0.0.1:0', ServerCredentials.createInsecure());
  const peer = new Peer(`127.0.0.1:${port}`, credentials.createInsecure());
  const pipeline = new PeerPipeline(peer, new Metadata());
  pipeline.setFlowing(false);
  const outcomes = await Promise.all(
    Array.from({ length: BATCHES }, () =>
      pipeline.send(Buffer.from('ran')).then(String, ({ reason }) => reason),
    ),
  );
  peer.client.close();
  server.forceShutdown();
  expect(new Set(outcomes)).toEqual(new Set(['ran', 'OUTCOME_UNKNOWN']));
});
