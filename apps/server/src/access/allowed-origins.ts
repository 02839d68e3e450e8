import { type Settings, StartupError } from '../config/settings';

/** The origins whose web pages may use the server. */
export class AllowedOrigins {
  private readonly origins: ReadonlySet<string>;

  constructor({ allowedOrigins = [], tokensFile }: Settings) {
    this.origins = new Set(allowedOrigins);
    if (this.origins.has('*') && tokensFile === undefined) {
      throw new StartupError(
        '--allowed-origins * would open the data to every web page; give --tokens-file, or name the origins',
      );
    }
  }

  get isEmpty(): boolean {
    return this.origins.size === 0;
  }

  has(origin: string | undefined): boolean {
    return origin !== undefined && (this.origins.has(origin) || this.origins.has('*'));
  }
}
