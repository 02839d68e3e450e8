/** The server under load, and how to reach it. */
export interface Target {
  transport: 'http' | 'grpc';
  httpUrl: string;
  grpcAddress: string;
  /** For HTTP, and as gRPC metadata. */
  headers: Record<string, string>;
}

/** An empty variable counts as unset, as that is how Compose passes one on. */
export function targetOf(variables: Partial<Record<string, string>>): Target {
  const transport: string = variables.TRANSPORT || 'http';
  if (transport !== 'http' && transport !== 'grpc') {
    throw new Error(`TRANSPORT must be http or grpc, not "${transport}"`);
  }
  return {
    transport,
    httpUrl: (variables.PINLIST_HTTP || 'http://127.0.0.1:7470').replace(/\/$/, ''),
    grpcAddress: variables.PINLIST_GRPC || '127.0.0.1:7471',
    headers: variables.PINLIST_TOKEN ? { authorization: `Bearer ${variables.PINLIST_TOKEN}` } : {},
  };
}
