import { Gunzip } from "fflate";
import { InputError } from "../../base/errors.ts";
import { checkUnpackedSize } from "../limits.ts";
import { refusingDamage } from "./file-kind.ts";

/** Small pieces keep a file that unpacks a thousandfold from getting far past the limit. */
const PIECE_BYTES = 2 ** 15;
/** Each member of a gzip file ends with its checksum and its size. */
const TRAILER_BYTES = 8;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function extendChecksum(checksum: number, bytes: Uint8Array): number {
  let crc = ~checksum;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/** Passes on the unpacked pieces. fflate ignores checksums, so a damaged file could otherwise be read as data. */
function unpack(bytes: Uint8Array, onPiece: (piece: Uint8Array) => void): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let checksum = 0;
  const endMember = (end: number): void => {
    if (view.getInt32(end - TRAILER_BYTES, true) !== checksum) throw new Error("its checksum is wrong");
    checksum = 0;
  };
  const stream = new Gunzip((piece) => {
    checksum = extendChecksum(checksum, piece);
    onPiece(piece);
  });
  stream.onmember = endMember;
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    stream.push(bytes.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= bytes.length);
  }
  endMember(bytes.length);
}

export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  await refusingDamage("gzip file", () =>
    unpack(bytes, (piece) => {
      size += piece.length;
      checkUnpackedSize(size);
      pieces.push(piece);
    }),
  );
  if (size === 0) throw new InputError("The file is empty once unpacked.");
  const whole = new Uint8Array(size);
  for (let piece = pieces.pop(); piece; piece = pieces.pop()) {
    size -= piece.length;
    whole.set(piece, size);
  }
  return whole;
}
