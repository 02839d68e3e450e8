import { httpStatusOf, PinlistError } from '@pinlist/protocol';

/** A refusal for which HTTP has a more exact status than the one of its reason. */
export class HttpRefusal extends PinlistError {
  constructor(
    readonly status: number,
    { code, reason, message }: PinlistError,
    readonly headers: Record<string, string> = {},
  ) {
    super(code, reason, message);
  }
}

export function statusToSend(error: PinlistError): number {
  return error instanceof HttpRefusal ? error.status : httpStatusOf(error);
}
