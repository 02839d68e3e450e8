import { serve, type Settings, StartupError } from '@pinlist/server';

export async function runServer(settings: Settings): Promise<never> {
  try {
    await serve(settings);
  } catch (error: unknown) {
    if (!(error instanceof StartupError)) throw error;
    process.stderr.write(`error: ${error.message}\n`);
    process.exit(1);
  }
  // Clients that outlasted the drain would keep the process alive.
  process.exit(0);
}
