/** In the place of grpc-js's serializers, for messages that are encoded and decoded elsewhere. */
export function asIs(bytes: Buffer): Buffer {
  return bytes;
}
