import { type Codec, codecs } from '@pinlist/arena';

/** The codec for a request's `omitValues`. */
export function valueCodec(omitValues: boolean): Codec<Uint8Array | undefined> {
  return omitValues ? codecs.none : codecs.bytes;
}
