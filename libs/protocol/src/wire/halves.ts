/* One 64-bit integer, seen in two ways. V8 compiles these inline, but not DataView's bigints. */

export const whole: BigUint64Array = new BigUint64Array(1);
export const halves: Int32Array = new Int32Array(whole.buffer);
