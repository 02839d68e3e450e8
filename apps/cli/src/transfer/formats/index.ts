import { separatedValues } from './csv';
import type { Format } from './format';
import { jsonArray } from './json-array';
import { jsonLines } from './json-lines';
import { lines } from './lines';
import type { FormatName } from './names';

export const FORMATS: Record<FormatName, Format> = {
  lines,
  jsonl: jsonLines,
  json: jsonArray,
  csv: separatedValues([',', ';', '\t']),
  tsv: separatedValues(['\t']),
};
