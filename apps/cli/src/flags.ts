import { Option } from 'commander';
import { parseSwitch } from './parsers';

/** `--http-port` is also `PINLIST_HTTP_PORT`. */
export function flag(syntax: string, description: string): Option {
  const option: Option = new Option(syntax, description);
  return option.env(`PINLIST_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Commander would take any value of the variable for yes, even `false`. */
export function switchFlag(name: string, description: string): Option {
  return flag(`${name} [true|false]`, description).preset('true').argParser(parseSwitch);
}

export function dataDirFlag(): Option {
  return flag('--data-dir <path>', 'where the data is kept').default('./pinlist-data');
}
