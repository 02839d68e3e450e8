import { b64decode, b64encode } from 'k6/encoding';
import http, { type RefinedResponse } from 'k6/http';
import grpc, { type Client, type Response } from 'k6/net/grpc';
import { fromGrpc, toGrpc } from '../protocol/grpc.ts';
import { toHttp } from '../protocol/http.ts';
import type { Call } from '../protocol/messages.ts';
import { type Target, targetOf } from '../protocol/target.ts';

/** Longer than any Pop of a scenario waits. */
const TIMEOUT: string = '10s';

export const target: Target = targetOf(__ENV);

// k6 gives each user, the setup and the teardown a copy of this module, and so a connection.
const client: Client = new grpc.Client();
let isConnected: boolean = false;

function overHttp(call: Call): unknown {
  const { method, path, body } = toHttp(call);
  const response: RefinedResponse<'text'> = http.request(method, target.httpUrl + path, body, {
    headers: { 'content-type': 'application/json', ...target.headers },
    // Without a name, each cursor and key in a URL would be a time series.
    tags: { name: call.name },
    timeout: TIMEOUT,
    responseType: 'text',
  });
  if (response.status !== 200) throw new Error(`${call.name}: ${response.body || response.error}`);
  return JSON.parse(response.body);
}

function overGrpc(call: Call): unknown {
  // k6 cannot connect while it loads a module.
  if (!isConnected) {
    const plaintext: boolean = !target.httpUrl.startsWith('https:');
    client.connect(target.grpcAddress, { plaintext, reflect: true, timeout: TIMEOUT });
    isConnected = true;
  }
  const { method, message } = toGrpc(call, (text) => b64encode(text));
  const response: Response = client.invoke(method, message, {
    metadata: target.headers,
    tags: { name: call.name },
    timeout: TIMEOUT,
  });
  if (response.status !== grpc.StatusOK) {
    throw new Error(`${call.name}: ${JSON.stringify(response.error)}`);
  }
  return fromGrpc(response.message, (text) => b64decode(text, 'std', 's'));
}

/** Returns the answer, or throws. */
export const send: (call: Call) => unknown = target.transport === 'http' ? overHttp : overGrpc;
