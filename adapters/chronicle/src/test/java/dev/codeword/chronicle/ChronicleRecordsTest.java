package dev.codeword.chronicle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.key.Column;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Records as Chronicle's own calls write and read them. */
class ChronicleRecordsTest {
  private static final KeySchema PRICE = KeySchema.of(Column.float64("price"));
  private static final RecordFormat TEXT = RecordFormat.stopBitPrefixed();

  private final MemoryBudget budget = MemoryBudget.of(512 * 1024);
  private final Random random = new Random(8);

  @AfterEach
  void nothingLeaks() {
    assertEquals(0, budget.used());
  }

  private static <T> Bytes<?> written(List<T> values, BiConsumer<Bytes<?>, T> writer) {
    Bytes<?> bytes = Bytes.allocateElasticOnHeap();
    values.forEach(value -> writer.accept(bytes, value));
    return bytes;
  }

  /** Sorts all values, and merges their sorted halves. */
  private <T> void assertOrders(
      RecordFormat format, List<T> values, BiConsumer<Bytes<?>, T> writer, Comparator<T> order) {
    byte[] expected = written(values.stream().sorted(order).toList(), writer).toByteArray();
    Bytes<?> output = Bytes.allocateElasticOnHeap();
    assertEquals(values.size(), format.sort(written(values, writer), output, budget));
    assertArrayEquals(expected, output.toByteArray());

    int half = values.size() / 2;
    List<Bytes<?>> halves =
        Stream.of(values.subList(0, half), values.subList(half, values.size()))
            .<Bytes<?>>map(part -> written(part.stream().sorted(order).toList(), writer))
            .toList();
    format.merge(halves, output.clear(), budget);
    assertArrayEquals(expected, output.toByteArray());
  }

  @Test
  void aKeyFunctionCountsOffsetsFromItsRecordsStart() {
    List<ToDoubleFunction<Bytes<?>>> reads =
        List.of(
            record -> record.readDouble(8),
            record -> record.readSkip(8).readDouble(),
            record -> record.readPosition(8).readDouble(),
            record -> record.readDouble(record.readPosition() + 8),
            record -> record.readDouble(record.start() + 8));
    List<Double> many = random.doubles(3000).boxed().toList();
    for (ToDoubleFunction<Bytes<?>> read : reads) {
      RecordFormat.KeyFunction price = (record, key) -> key.putDouble(read.applyAsDouble(record));
      assertOrders(
          RecordFormat.fixed(16).key(PRICE, price),
          List.of(3.0, 1.0, 4.0, 2.0),
          (out, value) -> out.writeLong(7).writeDouble(value),
          Comparator.naturalOrder());
      assertOrders(
          RecordFormat.intPrefixed().key(PRICE, price),
          many,
          (out, value) -> {
            byte[] rest = new byte[value < 0.002 ? 20_000 : (int) (value * 1e6) % 30];
            out.writeInt(16 + rest.length).writeLong(7).writeDouble(value).write(rest);
          },
          Comparator.naturalOrder());
    }
  }

  @Test
  void aKeyFunctionCannotReadTheNextRecord() {
    RecordFormat format =
        RecordFormat.fixed(16).key(PRICE, (record, key) -> key.putDouble(record.readDouble(9)));
    Bytes<?> input = Bytes.wrapForRead(new byte[64]);
    assertThrows(
        BufferUnderflowException.class,
        () -> format.sort(input, Bytes.allocateElasticOnHeap(), budget));
  }

  private List<String> wordsAndNulls(int count) {
    List<String> words =
        Arrays.asList(null, "", "a", "ab", "ba", "sixteen letters.", "z".repeat(200));
    return random.ints(count, 0, words.size()).mapToObj(words::get).toList();
  }

  private static Comparator<String> byRange(int from, int to) {
    return Comparator.comparing(
        word ->
            word == null
                ? ""
                : word.substring(Math.min(from, word.length()), Math.min(to, word.length())));
  }

  @Test
  void aNullHasTheEmptyKeyAndIsWrittenBack() {
    List<String> words = wordsAndNulls(20_000);
    assertOrders(TEXT, words, Bytes::writeUtf8, byRange(0, 200));
    assertOrders(TEXT.key(0, 1), words, Bytes::write8bit, byRange(0, 1));
    assertOrders(TEXT.key(1, 2), words, Bytes::writeUtf8, byRange(1, 3));
    assertOrders(
        TEXT.key(PRICE, (record, key) -> key.putDouble((double) -record.readRemaining())),
        words,
        Bytes::writeUtf8,
        Comparator.nullsFirst(Comparator.comparingInt(word -> -word.length())));
  }

  @Test
  void eitherHalfOfAPairMayBeNull() {
    List<String> words = wordsAndNulls(3000);
    assertOrders(
        TEXT.keyThenPayload(),
        random.ints(3000, 1, 3000).mapToObj(i -> words.subList(i - 1, i + 1)).toList(),
        (out, pair) -> out.writeUtf8(pair.getFirst()).writeUtf8(pair.getLast()),
        Comparator.comparing(pair -> Objects.requireNonNullElse(pair.getFirst(), "\0")));
  }

  @Test
  void theBytesThatStandForNullAreNeverTakenForIt() {
    List<byte[]> record = List.of(NullRecord.BYTES);
    assertOrders(RecordFormat.fixed(16), record, Bytes::write, Arrays::compareUnsigned);
    Bytes<?> input = written(record, (out, bytes) -> out.writeStopBit(16L).write(bytes));
    var refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> TEXT.sort(input, Bytes.allocateElasticOnHeap(), budget));
    assertTrue(refusal.getMessage().contains("stand for null"), refusal.getMessage());
    assertEquals("00000000c7a15e93b2f8460d9be4713a", HexFormat.of().formatHex(NullRecord.BYTES));
  }

  @Test
  void aLongRecordIsReadHoweverFullTheSortIs() {
    for (int before : new int[] {0, 2500, 3000, 3500}) {
      List<String> words = new ArrayList<>(Collections.nCopies(before, "b".repeat(1000)));
      words.add("a".repeat(700_000));
      MemoryBudget own = MemoryBudget.ofMebibytes(4);
      Bytes<?> output = Bytes.allocateElasticOnHeap();
      assertEquals(words.size(), TEXT.sort(written(words, Bytes::write8bit), output, own));
      assertEquals(words.getLast(), output.read8bit());
      assertEquals(0, own.used());
    }
  }
}
