package dev.codeword.internal.codec;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.Passage;
import dev.codeword.internal.resource.Resources;
import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * Encodes and decodes batches of columns. It reaches {@link ColumnBatch}'s package-private side
 * through method handles, which keeps the kernel's own batches out of the public API.
 */
public final class ColumnCodec {
  private static final MethodHandle ENCODE =
      Passage.method(ColumnBatch.class, "encode", ArrayRows.class);
  private static final MethodHandle DECODE =
      Passage.method(ColumnBatch.class, "decode", void.class, Batch.class);

  /**
   * Not final, so that the JIT calls the decoding loops and does not inline them. Within a caller
   * they would exhaust its inlining budget, and then make calls for each access to a segment.
   */
  private static MethodHandle decodeColumn =
      Passage.method(
          ColumnVector.class,
          "decode",
          int[].class,
          int.class,
          MemorySegment.class,
          int[].class,
          int[].class);

  private ColumnCodec() {}

  /** Returns the rows of the columns, which are valid until those are used again. */
  public static ArrayRows encode(ColumnBatch columns) {
    try {
      return (ArrayRows) ENCODE.invokeExact(columns);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }

  /** Replaces the columns' values by those of the rows. */
  public static void decode(Batch rows, ColumnBatch columns) {
    try {
      DECODE.invokeExact(columns, rows);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }

  /**
   * Replaces one column's values by those that start at these offsets and end no further than their
   * limits. Returns where they end, in an array that is borrowed until the vector is used again.
   */
  public static int[] decode(
      ColumnVector column, int rows, MemorySegment segment, int[] starts, int[] limits) {
    try {
      return (int[]) decodeColumn.invokeExact(column, rows, segment, starts, limits);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }
}
