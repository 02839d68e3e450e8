export const FORMAT_NAMES = ['lines', 'jsonl', 'json', 'csv', 'tsv'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The format that a file's name stands for, if any. */
export function formatNamedBy(path: string = ''): FormatName | undefined {
  const extension: string | undefined = /\.(jsonl|ndjson|json|csv|tsv)(\.gz)?$/.exec(
    path.toLowerCase(),
  )?.[1];
  return extension === 'ndjson' ? 'jsonl' : (extension as FormatName | undefined);
}
