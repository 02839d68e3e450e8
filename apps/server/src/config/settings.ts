/** The flags of `pinlist serve`. The class is also their injection token. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly httpPort: number;
  abstract readonly grpcPort: number;
  abstract readonly dataDir: string;
  abstract readonly durability: 'fsync' | 'interval' | 'memory';
  abstract readonly snapshotThreshold: number;
  abstract readonly maxMemory: number;
  abstract readonly maxConnections: number;
  abstract readonly tokensFile?: string;
  abstract readonly tlsCert?: string;
  abstract readonly tlsKey?: string;
  abstract readonly insecure?: boolean;
  abstract readonly allowedHosts?: string[];
  abstract readonly allowedOrigins?: string[];
  abstract readonly databaseUrl?: string;
  abstract readonly advertise?: string;
  abstract readonly nodeLease: number;
  abstract readonly peerCa?: string;
  abstract readonly slowRequest: number;
  abstract readonly logLevel: string;
}

/** Something that the operator must put right. Its message is all that is shown. */
export class StartupError extends Error {}
