const QUOTED_LENGTH: number = 80;

/** A user's text as it may stand in a message: escaped, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
