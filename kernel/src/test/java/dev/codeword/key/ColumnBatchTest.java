package dev.codeword.key;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowBatch;
import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.sort.Sorter;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Batches of columns give the bytes and the values of the calls for one row. */
class ColumnBatchTest {
  private static final TimeUnit[] UNITS = {
    TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS
  };

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(16);

  @Test
  void randomSchemasEncodeAsKeyEncodersDoAndDecodeAgain() {
    Random random = new Random(1);
    for (int round = 0; round < 1500; round++) {
      KeySchema key = Samples.schema(random);
      KeySchema payload = random.nextBoolean() ? Samples.schema(random) : KeySchema.of();
      ColumnBatch batch = ColumnBatch.of(vectors(key, random), vectors(payload, random));
      boolean repeats = round % 10 == 5;
      batch.reset(random.nextInt(round % 100 == 0 ? 3000 : repeats ? 700 : 90));
      long seed = random.nextLong();
      List<Row> rows = new ArrayList<>();
      for (int row = 0; row < batch.size(); row++) {
        for (int i = 0; i < batch.vectors().size(); i++) {
          // Three values for each column make runs that get shorter from column to column.
          fill(
              batch.vectors().get(i),
              row,
              repeats ? new Random(seed + 1_000_003L * (3 * i + random.nextInt(3))) : random);
        }
        rows.add(encode(batch, key, payload, row));
      }
      ArrayRows encoded = batch.encode();
      for (int row = 0; row < batch.size(); row++) {
        byte[] keyBytes =
            Arrays.copyOfRange(encoded.bytes(), encoded.starts()[row], encoded.keyEnds()[row]);
        byte[] payloadBytes =
            Arrays.copyOfRange(encoded.bytes(), encoded.keyEnds()[row], encoded.ends()[row]);
        assertEquals(rows.get(row), new Row(keyBytes, payloadBytes), () -> key + " " + payload);
      }
      List<Row> expected = Oracle.sorted(rows);
      Oracle.assertRows(expected, sort(batch));
      try (Cursor sorted = sort(batch)) {
        assertDecodes(expected, sorted, batch, key, payload);
      }
    }
    assertEquals(0, budget.used());
  }

  private static void assertDecodes(
      List<Row> expected, Cursor sorted, ColumnBatch batch, KeySchema key, KeySchema payload) {
    ColumnBatch skipping =
        ColumnBatch.of(key.columns().stream().map(ColumnVector::skipping).toList(), List.of());
    KeyDecoder decoder = new KeyDecoder(key);
    int done = 0;
    for (RowBatch rows; (rows = sorted.nextBatch()) != null; ) {
      int[] shared = rows.decode(batch).sharedColumns();
      int[] sharedOfSkipped = rows.decode(skipping).sharedColumns();
      for (int row = 0; row < batch.size(); row++, done++) {
        assertEquals(expected.get(done), encode(batch, key, payload, row));
        int columns = decoder.wrap(expected.get(done).key()).sharedColumns(rows.sharedBytes(row));
        assertEquals(columns, shared[row]);
        assertEquals(columns, sharedOfSkipped[row]);
      }
    }
    assertEquals(expected.size(), done);
  }

  private Cursor sort(ColumnBatch batch) {
    try (Sorter sorter = Sorter.open(budget)) {
      sorter.add(batch);
      return sorter.finish();
    }
  }

  private static List<ColumnVector> vectors(KeySchema schema, Random random) {
    List<ColumnVector> vectors = new ArrayList<>();
    for (Column column : schema.columns()) {
      vectors.add(
          random.nextInt(6) == 0
              ? ColumnVector.encoded(column)
              : switch (column.type()) {
                case DECIMAL -> ColumnVector.ofDecimals(column, random.nextInt(-3, 20));
                case TIMESTAMP -> ColumnVector.ofTimestamps(column, UNITS[random.nextInt(4)]);
                default -> ColumnVector.of(column);
              });
    }
    return vectors;
  }

  private static void fill(ColumnVector vector, int row, Random random) {
    Object value = Samples.value(vector.column(), random);
    if (vector.form == ColumnVector.Form.ENCODED) {
      setString(vector, row, Samples.encode(vector.column(), value));
      return;
    }
    switch (value) {
      case null -> {
        vector.setNull(row);
        if (vector.column().layout == Layout.TERMINATED) {
          setString(vector, row, Samples.bytes(random));
        } else if (vector.form == ColumnVector.Form.INTEGERS) {
          vector.longs()[row] = random.nextLong();
        }
      }
      case String text -> setString(vector, row, text.getBytes(UTF_8));
      case byte[] bytes -> setString(vector, row, bytes);
      case Float number -> vector.floats()[row] = number;
      case Double number -> vector.doubles()[row] = number;
      case Boolean flag -> vector.longs()[row] = flag ? 1 : 0;
      case LocalDate date -> vector.longs()[row] = date.toEpochDay();
      case UUID uuid -> {
        vector.longs()[2 * row] = uuid.getMostSignificantBits();
        vector.longs()[2 * row + 1] = uuid.getLeastSignificantBits();
      }
      case Instant _ when random.nextBoolean() ->
          vector.longs()[row] =
              vector.unit.convert(random.nextLong(1L << 33), TimeUnit.SECONDS)
                  + random.nextInt(3) * random.nextLong(1 << 20);
      case BigDecimal _, Instant _ -> vector.longs()[row] = Samples.edgyLong(random);
      default -> vector.longs()[row] = ((Number) value).longValue();
    }
  }

  private static void setString(ColumnVector vector, int row, byte[] string) {
    int at = vector.offsets()[row];
    System.arraycopy(string, 0, vector.bytesWithRoom(at + string.length), at, string.length);
    vector.offsets()[row + 1] = at + string.length;
  }

  private static Row encode(ColumnBatch batch, KeySchema key, KeySchema payload, int row) {
    List<ColumnVector> all = batch.vectors();
    return new Row(
        encode(all.subList(0, key.size()), key, row),
        encode(all.subList(key.size(), all.size()), payload, row));
  }

  private static byte[] encode(List<ColumnVector> vectors, KeySchema schema, int row) {
    KeyEncoder out = new KeyEncoder(schema);
    for (ColumnVector vector : vectors) {
      var _ = vector.isNull(row) ? out.putNull() : put(out, vector, row);
    }
    return out.toByteArray();
  }

  private static KeyEncoder put(KeyEncoder out, ColumnVector vector, int row) {
    return switch (vector.form) {
      case INTEGERS ->
          switch (vector.column().type()) {
            case BOOLEAN -> out.putBoolean(vector.longs()[row] == 1);
            case DATE -> out.putEpochDay(vector.longs()[row]);
            case UINT64 -> out.putUnsignedLong(vector.longs()[row]);
            default -> out.putLong(vector.longs()[row]);
          };
      case DECIMALS ->
          out.putDecimal(
              BigDecimal.valueOf(vector.longs()[row], vector.scale).setScale(vector.scale + 41));
      case TIMESTAMPS -> {
        long perSecond = vector.unit.convert(1, TimeUnit.SECONDS);
        long count = vector.longs()[row];
        yield out.putEpochSecond(
            Math.floorDiv(count, perSecond),
            (int) vector.unit.toNanos(Math.floorMod(count, perSecond)));
      }
      case UUIDS -> out.putUuid(vector.longs()[2 * row], vector.longs()[2 * row + 1]);
      case FLOATS -> out.putFloat(vector.floats()[row]);
      case DOUBLES -> out.putDouble(vector.doubles()[row]);
      case TEXT -> out.putText(new String(string(vector, row), UTF_8));
      case BYTES -> out.putBytes(string(vector, row));
      default -> out.putColumn(Samples.decoder(vector.column(), string(vector, row)), 0);
    };
  }

  private static byte[] string(ColumnVector vector, int row) {
    return Arrays.copyOfRange(vector.bytes(), vector.offsets()[row], vector.offsets()[row + 1]);
  }

  @Test
  void valuesComeFromArraysAndSegments() {
    ColumnVector small = ColumnVector.of(Column.uint8("small"));
    ColumnVector signed = ColumnVector.of(Column.int32("signed"));
    ColumnVector raw = ColumnVector.raw();
    ColumnBatch batch = ColumnBatch.of(List.of(small, signed), List.of(raw)).reset(3);
    small.copyFrom(MemorySegment.ofArray(new byte[] {9, -1, 5, 7}), ValueLayout.JAVA_BYTE, 1);
    small.copyValidity(MemorySegment.ofArray(new byte[] {(byte) 0x80, 0b10}), 7);
    signed.copyFrom(MemorySegment.ofArray(new int[] {-1, -2, -3}), ValueLayout.JAVA_INT, 0);
    raw.copyFrom("xabbccc".getBytes(UTF_8), new int[] {0, 1, 2, 4, 7}, 1);
    try (Cursor sorted = sort(batch)) {
      sorted.nextBatch().decode(batch);
      assertArrayEquals(new long[] {7, 255, 0}, small.longs());
      assertTrue(small.isNull(2) && !small.isNull(1));
      assertArrayEquals(new long[] {-3, -1, -2}, signed.longs());
      assertEquals("cccabb", new String(raw.bytes(), 0, raw.offsets()[3], UTF_8));
      assertNull(sorted.nextBatch());
    }
  }

  @Test
  void intsOfAnUnsignedColumnHaveNoSign() {
    ColumnVector unsigned = ColumnVector.of(Column.uint32("unsigned"));
    ColumnBatch.of(unsigned).reset(1);
    unsigned.copyFrom(new int[] {-1}, 0);
    assertEquals(0xFFFF_FFFFL, unsigned.longs()[0]);
  }

  @Test
  void aBadValueIsNamedAndAddsNothing() {
    ColumnVector number = ColumnVector.of(Column.int8("number"));
    ColumnVector text = ColumnVector.of(Column.text("text"));
    ColumnBatch batch = ColumnBatch.of(number, text).reset(2);
    try (Sorter sorter = Sorter.open(budget)) {
      number.copyFrom(new int[] {1, 200}, 0);
      assertRefused("'number' (int8) cannot hold 200 in row 1", () -> sorter.add(batch));
      number.copyFrom(new int[] {1, 2}, 0);
      text.copyFrom(new byte[] {'a', 'b', (byte) 0xC3}, new int[] {0, 1, 3}, 0);
      assertRefused("0xC3 at byte 1 of row 1", () -> sorter.add(batch));
      text.offsets()[1] = 4;
      assertRefused("offsets that fall", () -> sorter.add(batch));
      Oracle.assertRows(List.of(), sorter.finish());
    }
    assertRefused("not of doubles", number::doubles);
    assertRefused("must come last", () -> ColumnBatch.of(ColumnVector.raw(), number));
  }

  @Test
  void anyBytesDecodeAsAKeyDecoderWouldOrAreRefused() {
    Random random = new Random(2);
    int refused = 0;
    for (int round = 0; round < 5000; round++) {
      KeySchema schema = Samples.schema(random).prefix(1);
      ColumnBatch batch = ColumnBatch.of(vectors(schema, random), List.of());
      byte[] key = Samples.bytes(random);
      try (Cursor rows = Oracle.cursor(budget, List.of(new Row(key, new byte[0])))) {
        rows.nextBatch().decode(batch);
        assertEquals(
            new KeyDecoder(schema).wrap(key).isNull(0), batch.vectors().getFirst().isNull(0));
      } catch (IllegalArgumentException e) {
        assertTrue(e.getMessage().contains("column 'c"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 1000 && refused < 4900, refused + " refused");
  }

  /** A caller may lend rows that leave no room for loading a whole word. */
  @Test
  void valuesMayEndWithTheirSegment() {
    Random random = new Random(4);
    for (int round = 0; round < 500; round++) {
      Column column = Samples.schema(random).column(0);
      ColumnVector written = vectors(KeySchema.of(column), random).getFirst();
      ColumnBatch batch = ColumnBatch.of(written).reset(4);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      List<Row> rows = new ArrayList<>();
      int[] starts = new int[batch.size()];
      int[] ends = new int[batch.size()];
      for (int row = 0; row < batch.size(); row++) {
        fill(written, row, random);
        rows.add(encode(batch, KeySchema.of(column), KeySchema.of(), row));
        starts[row] = bytes.size();
        bytes.writeBytes(rows.getLast().key());
        ends[row] = bytes.size();
      }
      MemorySegment exact = Arena.ofAuto().allocateFrom(ValueLayout.JAVA_BYTE, bytes.toByteArray());
      assertArrayEquals(
          ends, ColumnVector.skipping(column).decode(ends.length, exact, starts, ends));
      assertArrayEquals(ends, written.decode(ends.length, exact, starts, ends));
      for (int row = 0; row < batch.size(); row++) {
        assertEquals(rows.get(row), encode(batch, KeySchema.of(column), KeySchema.of(), row));
      }
    }
  }

  @Test
  void rowsAndBatchesOfAMergeCanBeMixed() {
    Random random = new Random(3);
    List<Row> rows = Shape.EDGE_BYTES.rows(6000, 1);
    List<Cursor> inputs =
        List.of(
            Oracle.cursor(budget, Oracle.sorted(rows.subList(0, 3000))),
            Oracle.cursor(budget, Oracle.sorted(rows.subList(3000, 6000))));
    List<Row> read = new ArrayList<>();
    try (Cursor merged = Merge.of(budget, inputs)) {
      for (RowBatch batch; (batch = merged.nextBatch()) != null; ) {
        assertThrows(IllegalStateException.class, merged::key);
        for (int row = 0; row < batch.size(); row++) {
          byte[] key = copy(batch, batch.keyOffset(row), batch.keyLength(row));
          int mismatch = Arrays.mismatch(key, read.isEmpty() ? new byte[0] : read.getLast().key());
          assertEquals(mismatch < 0 ? key.length : mismatch, batch.sharedBytes(row));
          read.add(new Row(key, copy(batch, batch.payloadOffset(row), batch.payloadLength(row))));
        }
        if (random.nextInt(5) == 0 && merged.next()) {
          read.add(new Row(merged.key(), merged.payload()));
        }
      }
    }
    assertEquals(Oracle.sorted(rows), read);
  }

  private static byte[] copy(RowBatch batch, long offset, int length) {
    return batch.segment().asSlice(offset, length).toArray(ValueLayout.JAVA_BYTE);
  }

  private static void assertRefused(String cause, Runnable call) {
    String message = assertThrows(IllegalArgumentException.class, call::run).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
