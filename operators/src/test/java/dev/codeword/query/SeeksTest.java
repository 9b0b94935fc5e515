package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSource;
import dev.codeword.cursor.SortedSink;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Skip scans and range lookups read little of an index. */
class SeeksTest extends QueryRig {
  private static final Schema SCHEMA = Table.of("abc|").schema();
  private static final int ROWS = 200_000;

  private final AtomicInteger read = new AtomicInteger();

  /** Has 4 values of a, 10 of b for each, and 5,000 of c for each of those. */
  private final Query index =
      Query.from(
          () -> {
            List<byte[]> keys = new Keys();
            return Cursor.of(
                MemoryBudget.ofMebibytes(1),
                new RowSource() {
                  private int next;

                  @Override
                  public boolean read(SortedSink sink) {
                    if (next < ROWS) {
                      read.incrementAndGet();
                      sink.add(keys.get(next));
                    }
                    return ++next < ROWS;
                  }

                  @Override
                  public boolean canSeek() {
                    return true;
                  }

                  @Override
                  public void seek(byte[] key) {
                    int found = Collections.binarySearch(keys, key, Arrays::compareUnsigned);
                    next = found < 0 ? ~found : found;
                  }
                });
          },
          SCHEMA);

  private static final class Keys extends AbstractList<byte[]> implements RandomAccess {
    private final KeyEncoder key = new KeyEncoder(SCHEMA.key());

    @Override
    public byte[] get(int i) {
      return key.reset().putLong(i / 50_000).putLong(i / 5000 % 10).putLong(i % 5000).toByteArray();
    }

    @Override
    public int size() {
      return ROWS;
    }
  }

  @Test
  void aSkipScanSeeksWithinEachValueOfTheColumnsWithoutARange() {
    Query found =
        index.within(Range.in("b", 2, 7), Range.atLeast("c", 3000), Range.below("c", 3010));
    List<List<Object>> rows = rows(found);
    assertTrue(read.get() < ROWS / 20, read + " rows were read");
    Predicate<Row> same = row -> row.getLong("b") % 5 == 2 && row.getLong("c") / 10 == 300;
    assertEquals(rows(index.filter(same)), rows);
    assertEquals(80, rows.size());
    assertEquals(0, counted(Counter.ROW_COMPARISONS));
  }

  @Test
  void aLoneNullIsAValue() {
    assertEquals("c in [null]", Range.in("c", (Object[]) null).toString());
  }

  @Test
  void aRangeOfTheFirstColumnEndsEvenAScanThatCannotSeek() {
    assertEquals(
        11, count(numbers("a|", Long.MAX_VALUE, i -> i).within(Range.between("a", 990, 1000))));
  }

  @Test
  void aLookupReadsItsRangeAndASemiJoinItsStart() {
    Query probes =
        numbers("n|abxy", 8, i -> i, i -> i % 4, i -> 9 - i, i -> 100 * i, i -> 100 * i + 9);
    assertEquals(80, count(probes.lookupJoin(index, Join.inner("a", "b").between("c", "x", "y"))));
    assertEquals(8, count(probes.lookupJoin(index, Join.semi("a", "b").between("c", "x", null))));
    assertTrue(read.get() < ROWS / 20, read + " rows were read");
  }
}
