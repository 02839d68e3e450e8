export type Transport = 'http' | 'grpc';

/** One request, as a transport hands it over. */
export interface Call<Answer> {
  readonly transport: Transport;
  /** An HTTP header, or gRPC metadata. */
  header(name: string): string | undefined;
  /** Throws a refusal if the request is malformed. */
  decode(): object;
  /** Called as soon as the answer is known, so that it waits to be sent in its compact form. */
  encode(response: object): Answer;
}
