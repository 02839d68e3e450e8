/** The flags of `pinlist serve`. The class is also their injection token. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly httpPort: number;
  abstract readonly grpcPort: number;
  abstract readonly dataDir: string;
  abstract readonly durability: 'fsync' | 'interval' | 'memory';
  abstract readonly snapshotThreshold: number;
  abstract readonly maxMemory: number;
  abstract readonly logLevel: string;
}

/** Something that the operator must put right. Its message is all that is shown. */
export class StartupError extends Error {}
