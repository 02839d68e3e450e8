/** Aborts at Ctrl-C or SIGTERM, so that the command can clean up. A second one ends it at once. */
export function interruption(): AbortSignal {
  const controller: AbortController = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}
