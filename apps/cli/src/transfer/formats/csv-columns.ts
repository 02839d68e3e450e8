import { quote } from '@pinlist/protocol';
import { faultAt } from '../text';
import type { Row } from './csv-rows';
import type { Item, ReadFlags } from './format';

/** Turns the rows of one file into items. */
export class Columns {
  /** Whether the first row names the columns, and is no data. */
  readonly hasHeader: boolean;
  /** Empty for a column without a name. */
  private readonly names: string[];
  private readonly valueIndex: number | undefined;
  private readonly keyIndex: number | undefined;

  constructor(
    private readonly first: Row,
    hasOneColumn: boolean,
    private readonly flags: ReadFlags,
  ) {
    const { header = true, column, key } = flags;
    this.hasHeader = header && (!hasOneColumn || (column ?? key) !== undefined);
    this.names = first.cells.map((cell) => (this.hasHeader ? cell.trim() : ''));
    this.valueIndex = this.indexOf(column) ?? (hasOneColumn ? 0 : undefined);
    this.keyIndex = this.indexOf(key);
    if (this.valueIndex === undefined) this.names.forEach((name) => this.requireUnique(name));
  }

  itemOf({ line, cells: given }: Row): Item {
    const cells: string[] = this.fitted(given, line);
    const value: string =
      this.valueIndex === undefined ? this.jsonOf(cells) : cells[this.valueIndex];
    const key: string | undefined = this.keyIndex === undefined ? undefined : cells[this.keyIndex];
    return { line, value: Buffer.from(value), key };
  }

  /** A cell for each column. Cells may be missing, or left over, only where nothing is lost by it. */
  private fitted(cells: string[], line: number): string[] {
    const { names, first } = this;
    if (cells.length === names.length) return cells;
    const counts: string = `it has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but line ${first.line} has ${names.length}`;
    if (cells.slice(names.length).some((cell) => cell.trim() !== '')) {
      throw faultAt(
        line,
        `${counts}; put a cell that holds the delimiter in quotes, or give --delimiter or --format lines`,
      );
    }
    const lacksAny: boolean = first.cells.slice(cells.length).some((cell) => cell.trim() !== '');
    if (lacksAny && this.flags.shortRows !== true) {
      throw faultAt(line, `${counts}; --short-rows takes the missing cells as empty`);
    }
    return names.map((_, index) => cells[index] ?? '');
  }

  /** Written out by hand, as an object would put names like `2024` first. */
  private jsonOf(cells: string[]): string {
    if (!this.hasHeader) return JSON.stringify(cells);
    const fields: string[] = [];
    this.names.forEach((name, index) => {
      if (name === '' && cells[index].trim() === '') return;
      fields.push(
        `${JSON.stringify(name || `column ${index + 1}`)}:${JSON.stringify(cells[index])}`,
      );
    });
    return `{${fields.join(',')}}`;
  }

  /** A column is known by its name, or else by its number, from 1. */
  private indexOf(column: string | undefined): number | undefined {
    if (column === undefined) return undefined;
    const { names, first } = this;
    this.requireUnique(column);
    if (column !== '' && names.includes(column)) return names.indexOf(column);
    if (/^[1-9]\d*$/.test(column) && Number(column) <= names.length) return Number(column) - 1;
    const known: string = this.hasHeader
      ? `the header has ${names.map(quote).join(', ')}`
      : `without a header, give a number from 1 to ${names.length}`;
    throw faultAt(first.line, `there is no column ${quote(column)}; ${known}`);
  }

  private requireUnique(name: string): void {
    if (name === '' || this.names.indexOf(name) === this.names.lastIndexOf(name)) return;
    throw faultAt(
      this.first.line,
      `two columns are named ${quote(name)}; rename one, or give --no-header if this row is data`,
    );
  }
}
