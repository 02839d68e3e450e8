import { serve, type Settings } from '@pinlist/server';

export async function runServer(settings: Settings): Promise<never> {
  await serve(settings);
  // Clients that outlasted the drain would keep the process alive.
  process.exit(0);
}
