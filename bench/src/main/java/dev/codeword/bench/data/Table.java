package dev.codeword.bench.data;

import dev.codeword.bench.check.ColumnReader;
import dev.codeword.bench.check.Digest;
import dev.codeword.cursor.RowBatch;
import dev.codeword.key.ColumnBatch;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A workload's rows as an engine would hold them: by column, and not yet encoded. */
public record Table(Format format, List<Strings> strings, List<long[]> numbers) {
  public int rows() {
    return strings.isEmpty() ? numbers.getFirst().length : strings.getFirst().rows();
  }

  /** Returns the bytes of all values. */
  public long bytes() {
    return strings.stream().mapToLong(column -> column.bytes().length).sum()
        + (long) Long.BYTES * numbers.size() * rows();
  }

  /** Encodes each row's key and payload, and adds them to a sink. */
  public void feed(ArraySink sink) {
    feed(0, rows(), sink);
  }

  public void feed(int from, int to, ArraySink sink) {
    format.feed(this, from, to, sink);
  }

  /** Returns the key's columns and then the payload's. */
  public List<Field> fields() {
    return Stream.concat(format.key(this).stream(), format.payload(this).stream()).toList();
  }

  /** Returns an empty batch with this table's columns. */
  public ColumnBatch batch() {
    return ColumnBatch.of(
        format.key(this).stream().map(Field::vector).toList(),
        format.payload(this).stream().map(Field::vector).toList());
  }

  /** Hands on the rows from one up to another as batches of columns. */
  public void feedColumns(int from, int to, Consumer<ColumnBatch> sink) {
    feedColumns(from, to, batch(), sink);
  }

  /** Does the same with a {@link #batch} of the caller's. */
  void feedColumns(int from, int to, ColumnBatch batch, Consumer<ColumnBatch> sink) {
    List<Field> fields = fields();
    for (int row = from; row < to; row += batch.size()) {
      batch.reset(Math.min(to - row, RowBatch.MAX_ROWS));
      for (int i = 0; i < fields.size(); i++) {
        fields.get(i).copy(this, row, batch.vectors().get(i));
      }
      sink.accept(batch);
    }
  }

  /** Returns what a {@link ColumnReader} makes of the rows from one up to another. */
  public Digest columnDigest(int from, int to) {
    ColumnReader reader = new ColumnReader(fields().size());
    feedColumns(from, to, reader::read);
    return reader.digest();
  }

  /** Returns the encoded rows. */
  public PackedRows pack() {
    PackedRows packed = new PackedRows(rows(), Math.min(bytes(), 1 << 30));
    feed(packed);
    return packed;
  }

  /** Returns a table of the given rows. */
  public Table select(int[] rows) {
    return new Table(
        format,
        strings.stream().map(column -> Strings.of(rows.length, i -> column.get(rows[i]))).toList(),
        numbers.stream()
            .map(column -> Arrays.stream(rows).mapToLong(row -> column[row]).toArray())
            .toList());
  }
}
