import { Option } from 'commander';

/** `--http-port` is also `PINLIST_HTTP_PORT`. */
export function flag(syntax: string, description: string): Option {
  const option: Option = new Option(syntax, description);
  return option.env(`PINLIST_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export function dataDirFlag(): Option {
  return flag('--data-dir <path>', 'where the data is kept').default('./pinlist-data');
}
