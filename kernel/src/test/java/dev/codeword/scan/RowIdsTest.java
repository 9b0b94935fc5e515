package dev.codeword.scan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSource;
import dev.codeword.cursor.SortedSink;
import dev.codeword.cursor.UnsortedInputException;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RowIdsTest {
  private final MemoryBudget budget = MemoryBudget.ofMebibytes(4);

  @AfterEach
  void nothingIsLeft() {
    assertEquals(0, budget.used());
  }

  @Test
  void unionAndIntersectionAreThoseOfSets() {
    for (int seed = 0; seed < 120; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<long[]> lists = randomLists(random);
      TreeSet<Long> any = new TreeSet<>(Long::compareUnsigned);
      lists.forEach(ids -> any.addAll(boxed(ids)));
      TreeSet<Long> all = new TreeSet<>(any);
      lists.forEach(ids -> all.retainAll(new TreeSet<>(boxed(ids))));
      Oracle.assertRows(rows(boxed(lists.getFirst())), RowIds.scan(budget, lists.getFirst()));
      Oracle.assertRows(rows(any), RowIds.union(budget, scans(lists, random)));
      Oracle.assertRows(rows(all), RowIds.intersection(budget, scans(lists, random)));
    }
  }

  @Test
  void nestedListsSeekToKeysOfAnyLength() {
    long[] evens = LongStream.range(0, 4000).map(i -> 2 * i).toArray();
    long[] threes = LongStream.range(0, 3000).map(i -> 3 * i).toArray();
    long[] fives = LongStream.range(0, 1500).map(i -> 5 * i).toArray();
    List<Row> expected =
        rows(
            LongStream.range(0, 7500)
                .filter(id -> id % 5 == 0 && (id % 2 == 0 || id % 3 == 0))
                .boxed()
                .toList());
    Cursor either =
        RowIds.union(budget, List.of(RowIds.scan(budget, evens), RowIds.scan(budget, threes)));
    try (Cursor ids = RowIds.intersection(budget, List.of(either, RowIds.scan(budget, fives)))) {
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < 100; i++) {
        byte[] key = Arrays.copyOf(RowIds.key(5L * random.nextInt(1600)), random.nextInt(6, 10));
        ids.seek(key);
        assertEquals(
            expected.stream().filter(row -> Arrays.compareUnsigned(row.key(), key) >= 0).toList(),
            Oracle.read(ids));
      }
    }
  }

  @Test
  void aShortListSkipsMostOfAnEndlessOneAndKeepsItsPayloads() {
    var endless =
        new RowSource() {
          long next;
          long reads;

          @Override
          public boolean read(SortedSink sink) {
            assertTrue(++reads < 10_000, "reads too far");
            sink.add(RowIds.key(next), RowIds.key(-next++));
            return true;
          }

          @Override
          public boolean canSeek() {
            return true;
          }

          @Override
          public void seek(byte[] key) {
            next = ByteBuffer.wrap(key).getLong();
          }
        };
    long[] few = {7, 1L << 33, 1L << 50};
    try (Cursor ids =
        RowIds.intersection(
            budget, List.of(Cursor.of(budget, endless), RowIds.scan(budget, few)))) {
      for (long id : few) {
        assertTrue(ids.next());
        assertEquals(id, RowIds.ofKey(ids));
        assertEquals(-id, RowIds.ofPayload(ids));
      }
      assertFalse(ids.next());
    }
  }

  @Test
  void keysAreThoseOfTheSchema() {
    for (long id : new long[] {0, 300, Long.MIN_VALUE, -1}) {
      assertArrayEquals(
          new KeyEncoder(RowIds.schema()).putUnsignedLong(id).toByteArray(), RowIds.key(id));
    }
  }

  @Test
  void badListsAreRefused() {
    Cursor unsorted = RowIds.scan(budget, new long[] {1, 5, 4});
    assertEquals(2, assertThrows(UnsortedInputException.class, unsorted::next).row());
    Cursor words = Cursor.of(budget, RowSource.of(List.of(new byte[3]).iterator()));
    Cursor both = RowIds.intersection(budget, List.of(RowIds.scan(budget, new long[1]), words));
    assertEquals(
        "a row id has 8 bytes, not 3",
        assertThrows(IllegalArgumentException.class, both::next).getMessage());
    assertThrows(IllegalArgumentException.class, () -> RowIds.intersection(budget, List.of()));
  }

  @Test
  void aCallWithoutABudgetStillClosesItsInputs() {
    AtomicInteger closed = new AtomicInteger();
    RowSource source =
        new RowSource() {
          @Override
          public boolean read(SortedSink sink) {
            return false;
          }

          @Override
          public void close() {
            closed.incrementAndGet();
          }
        };
    assertThrows(NullPointerException.class, () -> Scans.checked(null, Cursor.of(budget, source)));
    assertThrows(
        NullPointerException.class,
        () -> RowIds.intersection(null, List.of(Cursor.of(budget, source))));
    assertEquals(2, closed.get());
  }

  /** Lists of very different lengths, with repeats, around 0, the sign bit or the highest id. */
  private static List<long[]> randomLists(SplittableRandom random) {
    int range = 1 << random.nextInt(1, 14);
    long base = new long[] {0, Long.MAX_VALUE - range / 2, -range}[random.nextInt(3)];
    List<long[]> lists = new ArrayList<>();
    for (int left = random.nextInt(1, 5); left > 0; left--) {
      LongStream ids = random.longs(random.nextInt(1 << random.nextInt(14)), 0, range);
      lists.add(ids.sorted().map(id -> base + id).toArray());
    }
    return lists;
  }

  private List<Cursor> scans(List<long[]> lists, SplittableRandom random) {
    return lists.stream()
        .map(
            ids ->
                random.nextBoolean()
                    ? RowIds.scan(budget, ids)
                    : RowIds.scan(budget, Arrays.stream(ids).iterator()))
        .toList();
  }

  private static List<Long> boxed(long[] ids) {
    return Arrays.stream(ids).boxed().toList();
  }

  private static List<Row> rows(Collection<Long> ids) {
    return ids.stream().map(id -> new Row(RowIds.key(id), new byte[0])).toList();
  }
}
