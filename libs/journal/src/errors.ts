/** Something about stored data that an operator must put right. Its message says all. */
export class StorageError extends Error {}

/** Stored bytes are not what was written. */
export class DamageError extends StorageError {
  constructor(file: string, offset: number, cause: string) {
    super(`${file} is damaged at offset ${offset}: ${cause}`);
  }
}

export class ExistsError extends StorageError {
  constructor(namespace: string) {
    super(`namespace ${namespace} exists already`);
  }
}

export class NewerFormatError extends StorageError {
  constructor(file: string, format: number, known: number) {
    super(`${file} has format ${format}, but this pinlist reads up to ${known}; upgrade pinlist`);
  }
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error>).message ?? String(error);
}
