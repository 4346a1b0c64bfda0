// Dead typed arrays are collected late: left to that, a long stream's add some 50 MB to its peak.

/** A typed array's constructor. */
interface ListType<List> {
  new (length: number): List;
  new (buffer: ArrayBuffer, offset: number, length: number): List;
  readonly BYTES_PER_ELEMENT: number;
}

/** Held weakly, so that it goes when no work needs it. */
let spare: WeakRef<ArrayBuffer> | undefined;
let active: { readonly buffer: ArrayBuffer; used: number } | undefined;

/**
 * Runs `work` with `bytes` of reused memory for {@linkcode scratch}, whose lists end with it. To
 * hold the result keeps that memory for later calls.
 */
export function withScratch(bytes: number, work: () => void): ArrayBuffer {
  let buffer = spare?.deref();
  if (!buffer || buffer.byteLength < bytes) spare = new WeakRef(buffer = new ArrayBuffer(bytes));
  active = { buffer, used: 0 };
  try {
    work();
  } finally {
    active = undefined;
  }
  return buffer;
}

/** A list of zeros: in the memory of {@linkcode withScratch} if it has room, and else a new one. */
export function scratch<List extends { fill(value: number): unknown }>(
  Type: ListType<List>,
  length: number,
): List {
  const bytes = 8 * Math.ceil(length * Type.BYTES_PER_ELEMENT / 8);
  if (!active || active.used + bytes > active.buffer.byteLength) return new Type(length);
  const list = new Type(active.buffer, active.used, length);
  active.used += bytes;
  list.fill(0);
  return list;
}
