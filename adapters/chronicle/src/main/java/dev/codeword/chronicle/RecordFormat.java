package dev.codeword.chronicle;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSink;
import dev.codeword.cursor.RowSource;
import dev.codeword.cursor.SortedSink;
import dev.codeword.cursor.UnsortedInputException;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.SortSink;
import dev.codeword.sort.Sorter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import net.openhft.chronicle.bytes.Bytes;

/**
 * How records lie in a Chronicle {@link Bytes} and which part is their key; and the sorts and
 * merges of such records.
 *
 * {@snippet :
 * RecordFormat.fixed(100).key(0, 10).sort(input, output, MemoryBudget.ofMebibytes(64));
 * }
 *
 * <p>An input is the bytes from its read position to its read limit at the time of the call; both
 * stay where they are. Output is appended at the write position, which a failure puts back. Either
 * may be on the heap, native or mapped, and a record may span any number of mapped chunks. All stay
 * the caller's to release, and are used on the caller's thread only.
 *
 * <p>An input that ends inside a record or has an impossible length throws {@link
 * IllegalArgumentException} with the offset; a released one, {@link IllegalStateException}. A
 * format is immutable, so threads may share it.
 */
public final class RecordFormat {
  /**
   * Computes the key of a record, for fields that do not sort as bytes, such as Chronicle's longs.
   */
  @FunctionalInterface
  public interface KeyFunction {
    /**
     * Puts each column of the key. The record, without its prefix, is lent for reading only. It
     * starts at offset 0, and a read past its end throws. A null record is not passed.
     */
    void putKey(Bytes<?> record, KeyEncoder key);
  }

  private final Framing framing;
  private final RowShape shape;

  private RecordFormat(Framing framing, RowShape shape) {
    this.framing = framing;
    this.shape = shape;
  }

  private RecordFormat(Framing framing) {
    this(framing, new RowShape.Leading(Integer.MAX_VALUE));
  }

  /** Returns the format of records of one length. Until a key is chosen, it is the whole record. */
  public static RecordFormat fixed(int recordBytes) {
    if (recordBytes < 1 || recordBytes > Framing.MAX_RECORD_BYTES) {
      throw new IllegalArgumentException("a record has 1 byte to 1 GiB, not " + recordBytes);
    }
    return new RecordFormat(new Framing.Fixed(recordBytes));
  }

  /**
   * Returns the format of records behind a stop-bit length, as {@code writeUtf8} writes text. A
   * null has the empty key, and is written back as a null.
   */
  public static RecordFormat stopBitPrefixed() {
    return new RecordFormat(new Framing.StopBit());
  }

  /** Returns the format of records behind a length that {@code writeInt} wrote. */
  public static RecordFormat intPrefixed() {
    return new RecordFormat(new Framing.Int());
  }

  /**
   * Sorts by the unsigned order of a range of bytes, or as much of it as a short record has. A
   * row's payload is the rest of the record if the range starts at 0, and else the whole record.
   */
  public RecordFormat key(int offset, int length) {
    int most = framing instanceof Framing.Fixed fixed ? fixed.bytes() : Integer.MAX_VALUE;
    if (offset < 0 || length < 1 || length > most - offset) {
      throw new IllegalArgumentException(
          "a key of %d bytes at offset %d is no part of a record of up to %d bytes"
              .formatted(length, offset, most));
    }
    return new RecordFormat(
        framing, offset == 0 ? new RowShape.Leading(length) : new RowShape.Inner(offset, length));
  }

  /** Sorts by typed columns that a function reads. A row's payload is the whole record. */
  public RecordFormat key(KeySchema schema, KeyFunction function) {
    return new RecordFormat(
        framing,
        new RowShape.Computed(Objects.requireNonNull(schema), Objects.requireNonNull(function)));
  }

  /** Takes records in pairs, a key and then its payload. This can hold the rows of any cursor. */
  public RecordFormat keyThenPayload() {
    return new RecordFormat(framing, new RowShape.Pair());
  }

  /** Sorts with {@link SortOptions#defaults}. */
  public long sort(Bytes<?> input, Bytes<?> output, MemoryBudget budget) {
    return sort(input, output, budget, SortOptions.defaults());
  }

  /** Sorts records stably, spilling what does not fit, and returns how many it wrote. */
  public long sort(Bytes<?> input, Bytes<?> output, MemoryBudget budget, SortOptions options) {
    try (Sorter sorter = Sorter.open(budget, options)) {
      addAll(input, sorter, budget);
      return write(sorter.finish(), output);
    }
  }

  /**
   * Merges sorted inputs stably, and returns how many records it wrote.
   *
   * @throws UnsortedInputException naming the input and the record, if one is not sorted
   */
  public long merge(List<? extends Bytes<?>> inputs, Bytes<?> output, MemoryBudget budget) {
    List<Cursor> cursors = new ArrayList<>();
    try {
      for (Bytes<?> input : inputs) {
        cursors.add(cursor(input, budget));
      }
      return write(Merge.of(budget, cursors), output);
    } finally {
      cursors.forEach(Cursor::close);
    }
  }

  /**
   * Adds all records to a sink, such as a sorter with several inputs.
   *
   * @param budget pays for a buffer of 8 KiB, or the longest record. A sorter or its sink spills to
   *     make room for that
   */
  public void addAll(Bytes<?> input, RowSink sink, MemoryBudget budget) {
    try (RecordReader records = new RecordReader(input, framing, budget, () -> spill(sink))) {
      Consumer<RowSink> adder = shape.adder(records);
      while (records.hasNext()) {
        adder.accept(sink);
      }
    }
  }

  private static void spill(RowSink sink) {
    if (sink instanceof Sorter sorter) {
      sorter.spill();
    } else if (sink instanceof SortSink own) {
      own.spill();
    }
  }

  /**
   * Returns a cursor over records that are sorted already. The input may grow meanwhile, but what
   * is appended is not read.
   */
  public Cursor cursor(Bytes<?> sorted, MemoryBudget budget) {
    RecordReader records = new RecordReader(sorted, framing, budget, () -> {});
    Consumer<RowSink> adder = shape.adder(records);
    return Cursor.of(
        budget,
        new RowSource() {
          @Override
          public boolean read(SortedSink sink) {
            if (records.hasNext()) {
              adder.accept(sink);
            }
            return records.hasNext();
          }

          @Override
          public void close() {
            records.close();
          }
        });
  }

  /**
   * Writes the remaining rows of a cursor, closes it, and returns their number. A record is a row's
   * key and payload together, or only its payload where the key's method says that it is whole.
   */
  public long write(Cursor rows, Bytes<?> output) {
    try (rows) {
      RecordWriter records = new RecordWriter(output, framing);
      try {
        long count = 0;
        for (; rows.next(); count++) {
          shape.write(rows, records);
        }
        records.flush();
        return count;
      } catch (RuntimeException | Error e) {
        records.abandon();
        throw e;
      }
    }
  }
}
