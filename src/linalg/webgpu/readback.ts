const ERROR_KINDS = {
  validation: "a validation error",
  "out-of-memory": "no memory left",
  internal: "an internal error",
};

export const FLOAT = 4;

export interface Read {
  source: GPUBuffer;
  bytes: number;
}

/** Reads in groups that each fit in one buffer. */
function groupsOf(reads: readonly Read[], mostBytes: number): Read[][] {
  const groups: Read[][] = [];
  let room = 0;
  for (const read of reads) {
    if (read.bytes > room) {
      groups.push([]);
      room = mostBytes;
    }
    groups[groups.length - 1].push(read);
    room -= read.bytes;
  }
  return groups;
}

async function fetchGroup(device: GPUDevice, reads: readonly Read[]): Promise<Float32Array[]> {
  let size = 0;
  const offsets = reads.map(({ bytes }) => {
    size += bytes;
    return size - bytes;
  });
  const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  try {
    const encoder = device.createCommandEncoder();
    for (const [index, { source, bytes }] of reads.entries()) {
      encoder.copyBufferToBuffer(source, 0, staging, offsets[index], bytes);
    }
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const copy = staging.getMappedRange().slice(0);
    return reads.map(({ bytes }, index) => new Float32Array(copy, offsets[index], bytes / FLOAT));
  } finally {
    staging.destroy();
  }
}

/** Starts to watch for errors, which `fetchWatched` reports. WebGPU throws none: a failed command just does nothing. */
export function watch(device: GPUDevice): void {
  for (const kind of Object.keys(ERROR_KINDS)) device.pushErrorScope(kind as GPUErrorFilter);
}

/** The buffers' numbers, in one round trip. Rejects if anything went wrong since `watch`. */
export async function fetchWatched(
  device: GPUDevice,
  reads: readonly Read[],
  mostBytes: number,
): Promise<Float32Array[]> {
  const fetched = Promise.all(groupsOf(reads, mostBytes).map((group) => fetchGroup(device, group)));
  const errors = Object.values(ERROR_KINDS)
    .reverse()
    .map(async (words) => {
      const error = await device.popErrorScope();
      return error && `it reported ${words} (${error.message.split("\n")[0]})`;
    });
  await Promise.allSettled([fetched, ...errors]);
  // Running out of memory causes validation errors too, so they are named last.
  const cause = (await Promise.all(errors)).find(Boolean);
  if (cause) throw new Error(cause);
  return (await fetched).flat();
}
