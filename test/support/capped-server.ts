import { ANY_PORTS, launch, MAIN, whenReady } from './server';

/** A server that dies if it takes much more than docs/limits.md allows it. */
export function startCappedServer(flags: string[] = [], env?: Record<string, string>) {
  const node = [process.execPath, '--max-old-space-size=192', MAIN];
  const serve = ['serve', ...ANY_PORTS, '--max-memory', '32MiB', ...flags];
  return whenReady(
    launch('bash', ['-c', 'ulimit -d 550000 && exec "$@"', 'bash', ...node, ...serve], { env }),
  );
}
