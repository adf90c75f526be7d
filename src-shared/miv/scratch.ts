interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

const buffers = new Map<string, ArrayBuffer>();

/** An array that the thread's next call with the same name uses again. It holds whatever was left in it. */
export function scratch<T>(name: string, Type: ArrayType<T>, length: number): T {
  let buffer = buffers.get(name);
  const byteLength = length * Type.BYTES_PER_ELEMENT;
  if (!buffer || buffer.byteLength < byteLength)
    buffers.set(name, (buffer = new ArrayBuffer(byteLength + (byteLength >>> 3))));
  return new Type(buffer, 0, length);
}
