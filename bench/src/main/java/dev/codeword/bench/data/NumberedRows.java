package dev.codeword.bench.data;

import dev.codeword.bench.check.Reader;
import dev.codeword.key.ColumnBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;
import java.util.stream.LongStream;

/**
 * Rows of {@link Workload#INTS} or {@link Workload#COLUMNS} that are computed as they are read, so
 * that there can be more than memory holds. Each row stands for a random number, and different
 * numbers give different rows.
 */
public record NumberedRows(Workload workload, long rows, long seed) implements Iterable<Table> {
  public static final int COLUMNS = 12;

  /** The distinct rows of twelve columns with four values each. */
  public static final long KEYS = 1L << (2 * COLUMNS);

  private static final int CHUNK_ROWS = 4096;

  /** Returns a column of a number's row. From {@link #KEYS} up, the first has over four values. */
  public static long column(long number, int column) {
    long digits = number >>> (2 * (COLUMNS - 1 - column));
    return column == 0 ? digits : digits & 3;
  }

  /** Returns a power of two near the row count, so that inputs overlap and have duplicates. */
  private int domain() {
    return Math.toIntExact(2 * Long.highestOneBit(rows));
  }

  /** Returns the number that a row stands for. */
  private int number(long row) {
    return (int) Reader.mix(Reader.mix(seed << 40 | row)) & (domain() - 1);
  }

  /** Returns the numbers that the rows stand for. */
  public BitSet numbers() {
    BitSet numbers = new BitSet(domain());
    LongStream.range(0, rows).forEach(row -> numbers.set(number(row)));
    return numbers;
  }

  /** Returns the rows of some numbers. */
  public Iterable<Table> rowsOf(BitSet numbers) {
    int[] listed = numbers.stream().toArray();
    return () -> chunks(listed.length, row -> listed[(int) row]);
  }

  /** Hands on all rows as batches of columns. */
  public void feedColumns(Consumer<ColumnBatch> sink) {
    ColumnBatch batch = iterator().next().batch();
    forEach(chunk -> chunk.feedColumns(0, chunk.rows(), batch, sink));
  }

  /** Returns the rows in chunks, each of which is valid until the next. */
  @Override
  public Iterator<Table> iterator() {
    return chunks(rows, this::number);
  }

  private Iterator<Table> chunks(long count, LongToIntFunction number) {
    long[][] columns = new long[workload == Workload.INTS ? 1 : COLUMNS][CHUNK_ROWS];
    return LongStream.iterate(0, first -> first < count, first -> first + CHUNK_ROWS)
        .mapToObj(
            first -> {
              int size = (int) Math.min(CHUNK_ROWS, count - first);
              for (int row = 0; row < size; row++) {
                columns[0][row] = number.applyAsInt(first + row);
              }
              expand(columns);
              return new Table(
                  workload.format(),
                  List.of(),
                  Arrays.stream(columns)
                      .map(all -> size == CHUNK_ROWS ? all : Arrays.copyOf(all, size))
                      .toList());
            })
        .iterator();
  }

  /** Turns the numbers in the first column into their rows. */
  private static void expand(long[][] columns) {
    long[] numbers = columns[0];
    for (int column = columns.length - 1; column >= 0; column--) {
      long[] values = columns[column];
      for (int row = 0; row < CHUNK_ROWS; row++) {
        values[row] = columns.length == 1 ? Reader.mix(numbers[row]) : column(numbers[row], column);
      }
    }
  }
}
