#!/usr/bin/env python3
"""Draw floor.png, a made-up floor with a hall, three rooms, a corridor and two exits. Any paint program can edit it."""
import struct
import zlib
from pathlib import Path

WALL, EXIT, FLOOR = 0, 128, 255
ROWS, COLUMNS = 48, 72
# Each is a shade with its first and last row, and its first and last column.
BLOCKS = [(FLOOR, 1, 24, 1, 70), (FLOOR, 26, 31, 1, 70),  # The hall and the corridor
          (FLOOR, 33, 46, 1, 22), (FLOOR, 33, 46, 24, 46), (FLOOR, 33, 46, 48, 70),  # The rooms
          (FLOOR, 25, 25, 14, 17), (FLOOR, 25, 25, 52, 55),  # The doors
          (FLOOR, 32, 32, 10, 12), (FLOOR, 32, 32, 34, 36), (FLOOR, 32, 32, 58, 60),
          (WALL, 1, 5, 24, 47), (WALL, 12, 13, 17, 18), (WALL, 12, 13, 53, 54),  # A stage and two pillars
          (EXIT, 26, 30, 0, 0), (EXIT, 27, 30, 71, 71)]


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def main() -> None:
    rows = [bytearray([WALL] * COLUMNS) for _ in range(ROWS)]
    for shade, top, bottom, left, right in BLOCKS:
        for row in rows[top:bottom + 1]:
            row[left:right + 1] = [shade] * (right - left + 1)
    Path(__file__).with_suffix(".png").write_bytes(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", COLUMNS, ROWS, 8, 0, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows))) + chunk(b"IEND", b""))


if __name__ == "__main__":
    main()
