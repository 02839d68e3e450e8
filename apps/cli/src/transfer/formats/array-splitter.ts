import { Tokenizer, TokenType } from '@streamparser/json';
import { faultAt, lineBreaksIn } from '../text';
import { LONGEST_ITEM, TOO_LONG } from './format';

export interface ItemText {
  readonly line: number;
  readonly text: string;
}

/**
 * Cuts one JSON array into the texts of its items, and holds only the item that is unfinished.
 * The tokenizer finds the commas between them. Whether an item is valid is left to the caller.
 */
export class ArraySplitter {
  private readonly tokenizer: Tokenizer = new Tokenizer();
  private depth: number = 0;
  private hasEnded: boolean = false;
  private hasItems: boolean = false;
  /** The input since the last cut, and the offset and the line at which that starts. */
  private held: Buffer = Buffer.alloc(0);
  private heldOffset: number = 0;
  private heldLine: number = 1;
  private readonly found: ItemText[] = [];

  constructor() {
    this.tokenizer.onToken = ({ token, offset }) => this.take(token, offset);
  }

  /** Returns the items that `text` completes. The first token of all must open the array. */
  write(text: string): ItemText[] {
    const bytes: Buffer = Buffer.from(text);
    this.held = Buffer.concat([this.held, bytes]);
    try {
      this.tokenizer.write(bytes);
    } catch (error: unknown) {
      // Only the tokenizer's message tells where in the chunk it has stopped.
      const at: string | undefined = /chunk position "(\d+)"/.exec((error as Error).message)?.[1];
      if (at === undefined) throw error;
      throw this.unexpected(this.held.length - bytes.length + Number(at));
    }
    if (this.held.length > LONGEST_ITEM) throw faultAt(this.heldLine, TOO_LONG);
    return this.found.splice(0);
  }

  end(): void {
    if (!this.hasEnded) {
      throw faultAt(this.lineAt(this.held.length), 'the file ends before its JSON array does');
    }
    if (this.held.toString().trim() !== '') throw this.moreAfterEnd(this.held.length);
  }

  private take(token: TokenType, offset: number): void {
    const at: number = offset - this.heldOffset;
    if (this.hasEnded) throw this.moreAfterEnd(at);
    if (token === TokenType.LEFT_BRACKET || token === TokenType.LEFT_BRACE) {
      if (this.depth++ === 0) this.cut(at);
    } else if (token === TokenType.RIGHT_BRACKET || token === TokenType.RIGHT_BRACE) {
      if (--this.depth > 0) return;
      if (token === TokenType.RIGHT_BRACE) throw this.unexpected(at);
      this.hasEnded = true;
      this.endItem(at);
    } else if (token === TokenType.COMMA && this.depth === 1) this.endItem(at);
  }

  private endItem(at: number): void {
    const { line, text } = this.cut(at);
    if (text !== '') this.found.push({ line, text });
    else if (this.hasItems || !this.hasEnded) throw faultAt(line, 'a comma has no item beside it');
    this.hasItems = true;
  }

  /** Lets go of all up to the punctuation mark at `at`, and returns what stood before that. */
  private cut(at: number): ItemText {
    const before: string = this.held.toString('utf8', 0, at);
    const indent: string = /^[ \t\r\n]*/.exec(before)?.[0] ?? '';
    const line: number = this.heldLine + lineBreaksIn(indent);
    this.heldLine += lineBreaksIn(before);
    this.held = this.held.subarray(at + 1);
    this.heldOffset += at + 1;
    return { line, text: before.trim() };
  }

  private lineAt(at: number): number {
    return this.heldLine + lineBreaksIn(this.held.toString('utf8', 0, at));
  }

  private unexpected(at: number): Error {
    const [character] = this.held.toString('utf8', at, at + 4);
    return faultAt(this.lineAt(at), `it is not JSON: ${JSON.stringify(character)} is unexpected`);
  }

  private moreAfterEnd(at: number): Error {
    const advice: string = '--format jsonl reads a value from each line';
    return faultAt(this.lineAt(at), `more follows the JSON array; ${advice}`);
  }
}
