package dev.codeword.query;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.MemoryRun;
import dev.codeword.cursor.RowSource;
import dev.codeword.cursor.SortedSink;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Rows on the heap, as a query's input or as its checked result. */
record Table(Schema schema, List<List<Object>> rows) {
  @SuppressWarnings("ArrayRecordComponent") // Encoded rows are never tested for equality.
  private record Encoded(byte[] key, byte[] payload) {}

  /** Returns a table of nullable int64 columns, named by one letter each, keys before the bar. */
  static Table of(String columns, Integer[]... rows) {
    String[] parts = columns.split("\\|", -1);
    return new Table(
        Schema.of(integers(parts[0]), integers(parts[1])),
        Arrays.stream(rows).map(Table::values).toList());
  }

  static KeySchema integers(String letters) {
    return KeySchema.of(letters.chars().mapToObj(c -> Column.int64("" + (char) c)).toList());
  }

  static Integer[] row(Integer... values) {
    return values;
  }

  static List<Object> values(Integer... values) {
    return Arrays.stream(values).<Object>map(v -> v == null ? null : Long.valueOf(v)).toList();
  }

  /** Reads all rows of a cursor, checking their order and their codes. */
  static Table read(Schema schema, Cursor cursor) {
    Row row = new Row(schema);
    List<List<Object>> rows = new ArrayList<>();
    Codes.check(
        cursor,
        () -> {
          var decoder = row.wrap(cursor).decoder();
          if (decoder.prefixLength(schema.key().size()) != cursor.keyLength()) {
            throw new AssertionError("the key is not the schema's in " + row);
          }
          rows.add(IntStream.range(0, schema.columns().size()).mapToObj(decoder::get).toList());
        });
    return new Table(schema, rows);
  }

  static List<List<Object>> rowsOf(Query query) {
    return read(query.schema(), query.open(MemoryBudget.ofMebibytes(4))).rows;
  }

  /** Returns the rows of {@link #query} in a run, whose batches are packed. */
  MemoryRun run() {
    return MemoryRun.copyOf(MemoryBudget.ofMebibytes(8), query().open(MemoryBudget.ofMebibytes(1)));
  }

  /** Returns a query over the rows in the JDK's stable order, through cursors that can seek. */
  Query query() {
    int keyColumns = schema.key().size();
    KeyEncoder key = new KeyEncoder(schema.key());
    KeyEncoder payload = new KeyEncoder(schema.payload());
    List<Encoded> sorted = new ArrayList<>();
    for (List<Object> row : rows) {
      row.subList(0, keyColumns).forEach(key.reset()::put);
      row.subList(keyColumns, row.size()).forEach(payload.reset()::put);
      sorted.add(new Encoded(key.toByteArray(), payload.toByteArray()));
    }
    sorted.sort(Comparator.comparing(Encoded::key, Arrays::compareUnsigned));
    return Query.from(() -> Cursor.of(MemoryBudget.ofMebibytes(8), new Source(sorted)), schema);
  }

  private static final class Source implements RowSource {
    private final List<Encoded> rows;
    private int next;

    Source(List<Encoded> rows) {
      this.rows = rows;
    }

    @Override
    public boolean read(SortedSink sink) {
      if (next < rows.size()) {
        sink.add(rows.get(next).key, rows.get(next).payload);
      }
      return ++next < rows.size();
    }

    @Override
    public boolean canSeek() {
      return true;
    }

    @Override
    public void seek(byte[] key) {
      next = 0;
      for (int step = Integer.highestOneBit(rows.size()); step > 0; step /= 2) {
        if (next + step <= rows.size()
            && Arrays.compareUnsigned(rows.get(next + step - 1).key, key) < 0) {
          next += step;
        }
      }
    }
  }
}
