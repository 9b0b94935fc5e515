package dev.codeword.bench.check;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.codeword.cursor.Cursor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The consumer of every timed output. It folds each byte of each row into a {@link Digest}, which
 * makes a system produce its rows, and has every iteration checked.
 */
public final class Reader {
  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final int ROTATION = 7;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private long rows;
  private long bytes;
  private long sequence;
  private long content;

  /** Reads all rows of a cursor, closes it, and returns their digest. */
  public static Digest drain(Cursor cursor) {
    Reader reader = new Reader();
    reader.readAll(cursor);
    return reader.digest();
  }

  /** Reads all rows of a cursor, and closes it. */
  public void readAll(Cursor cursor) {
    try (cursor) {
      while (cursor.next()) {
        read(cursor);
      }
    }
  }

  /** Reads the row that a cursor is on. */
  public void read(Cursor row) {
    read(row.segment(), row.keyOffset(), row.keyLength(), row.payloadLength());
  }

  /** Reads a key and the payload behind it. */
  public void read(MemorySegment row, long offset, int keyLength, int payloadLength) {
    long payload = payloadLength == 0 ? 0 : fold(row, offset + keyLength, payloadLength);
    add(fold(row, offset, keyLength), payload, keyLength + payloadLength);
  }

  /** Reads a key and the payload behind it. */
  public void read(byte[] row, int offset, int keyLength, int payloadLength) {
    long payload = payloadLength == 0 ? 0 : fold(row, offset + keyLength, payloadLength);
    add(fold(row, offset, keyLength), payload, keyLength + payloadLength);
  }

  /** Reads a key at the start of an array, and the payload of the row that a cursor is on. */
  public void read(byte[] key, int keyLength, Cursor row) {
    int length = row.payloadLength();
    long payload = length == 0 ? 0 : fold(row.segment(), row.payloadOffset(), length);
    add(fold(key, 0, keyLength), payload, keyLength + length);
  }

  public Digest digest() {
    return new Digest(rows, bytes, sequence, content);
  }

  private void add(long key, long payload, int length) {
    long mixedKey = mix(key);
    rows++;
    bytes += length;
    sequence = Long.rotateLeft(sequence + mixedKey, ROTATION) * ODD;
    content += mix(mixedKey + payload);
  }

  /** Spreads each bit of a word over all others. */
  public static long mix(long word) {
    long product = (word ^ word >>> 32) * ODD;
    return product ^ product >>> 29;
  }

  private static long step(long hash, long word) {
    return Long.rotateLeft(hash, ROTATION) + word;
  }

  /** Takes whole words, the last of which may overlap the one before. */
  private static long fold(byte[] array, int offset, int length) {
    long hash = length * ODD;
    if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        hash = step(hash << 1, array[offset + i]);
      }
      return hash;
    }
    int last = offset + length - Long.BYTES;
    long lastWord = (long) WORD.get(array, last);
    for (int at = offset; at < last; at += Long.BYTES) {
      hash = step(hash, (long) WORD.get(array, at));
    }
    return step(hash, lastWord);
  }

  private static long fold(MemorySegment segment, long offset, int length) {
    long hash = length * ODD;
    if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        hash = step(hash << 1, segment.get(JAVA_BYTE, offset + i));
      }
      return hash;
    }
    int last = length - Long.BYTES;
    // Loaded first, so that its checks of the segment serve the loop too.
    long lastWord = segment.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + last);
    for (int at = 0; at < last; at += Long.BYTES) {
      hash = step(hash, segment.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + at));
    }
    return step(hash, lastWord);
  }
}
