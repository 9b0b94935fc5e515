package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.codeword.cursor.MemoryRun;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No operator allocates per row: the smallest object has 16 bytes, and all threads are counted. */
class AllocationTest extends QueryRig {
  private static final int ROWS = 60_000;
  private static final double MOST_BYTES_PER_ROW = 10;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static MemoryRun run;
  private static Query input;

  @BeforeAll
  static void makeInput() {
    Query rows =
        numbers("ab|c", ROWS, i -> i / 2, i -> i % 2, i -> scramble(i, 1000))
            .with(Column.text("t"), (row, value) -> value.putText("t" + row.getLong("c")))
            .with(Column.decimal("d"), (row, value) -> value.putDecimal(row.getLong("c"), 2))
            .with(
                Column.float64("f").notNull(),
                (row, value) -> value.putDouble(0.5 * row.getLong("c")));
    MemoryBudget large = MemoryBudget.ofMebibytes(16);
    run = MemoryRun.copyOf(large, rows.open(large));
    input = Query.from(run::scan, rows.schema());
  }

  @AfterAll
  static void freeInput() {
    run.close();
  }

  static Stream<Named<UnaryOperator<Query>>> operators() {
    List<String> by = List.of("a");
    Aggregate[] all = {
      Aggregate.count(), Aggregate.count("t"), Aggregate.sum("c"), Aggregate.sum("d"),
      Aggregate.average("f"), Aggregate.min("t"), Aggregate.max("d"), Aggregate.countDistinct("b")
    };
    Join differing = Join.fullOuter("a").where((l, r) -> l.getLong("b") != r.getLong("y"));
    return Stream.of(
        Named.of("filter", in -> in.filter(row -> !row.textEquals("t", "t7"))),
        Named.of("projection", in -> in.select("a", "d", "t")),
        Named.of("computed", in -> in.with(Column.int64("e"), (r, e) -> e.putLong(r.getLong("c")))),
        Named.of("limit", in -> in.limit(ROWS - 1)),
        Named.of("top", in -> in.top(100, Order.desc("a"))),
        Named.of("top of unordered", in -> in.top(100, Order.desc("c"), Order.desc("a"))),
        Named.of("sort", in -> in.sort(Order.desc("t"))),
        Named.of("segmented sort", in -> in.sort("a", "t")),
        Named.of("distinct", in -> in.select("a").distinct()),
        Named.of("sort distinct", in -> in.sortDistinct("t", "b")),
        Named.of("grouping", in -> in.groupBy(by, all)),
        Named.of("grouping in a sort", in -> in.sortGroupBy(List.of("c"), all)),
        Named.of("pivot", in -> in.pivot(by, "b", List.of(0, 1), Aggregate.sum("d"))),
        Named.of("lag and lead", in -> in.lag("l", "t", 1, "a").lead("m", "d", 3)),
        Named.of("running", in -> in.running(by, all)),
        Named.of("skip scan", in -> in.within(Range.in("b", 1))),
        Named.of("expansion", in -> in.expand("b")),
        Named.of("handles", in -> in.filterBatches(AllocationTest::longTexts)),
        Named.of("ranking", in -> in.rank("r", "a")),
        Named.of("merge join", in -> in.mergeJoin(right(in), Join.leftOuter("a"))),
        Named.of("full join", in -> in.mergeJoin(right(in), differing)),
        Named.of(
            "inner order", in -> in.mergeJoin(right(in), Join.leftOuter("a").keepingInnerOrder())),
        Named.of("hash join", in -> in.hashJoin(right(in), Join.inner("a"))),
        Named.of("nested loops", in -> in.nestedLoopsJoin(right(in).limit(2), Join.semi())),
        Named.of("lookup join", in -> in.lookupJoin(everyKey(), Join.semi().on("c", "k"))),
        Named.of("ascending lookups", in -> in.lookupJoin(input, Join.semi("a", "b"))),
        Named.of("joined groups", in -> in.mergeJoin(right(in), Join.inner("a")).groupBy(by, all)),
        Named.of("set", in -> in.select("a").exceptAll(in.select("a").distinct())),
        Named.of("exchange", in -> Query.merge(in.split(Partitioning.hash(2, "c")))));
  }

  /** Returns an index that has each key sought, and unlike a run allocates nothing to seek. */
  private static Query everyKey() {
    MemorySegment key = Arena.ofAuto().allocate(64);
    Batch batch = new Batch(1);
    BatchSource index =
        new BatchSource() {
          private int length;

          @Override
          public boolean canSeek() {
            return true;
          }

          @Override
          public void seek(byte[] sought) {
            length = sought.length;
            MemorySegment.copy(sought, 0, key, ValueLayout.JAVA_BYTE, 0, length);
          }

          @Override
          public Batch next() {
            batch.set(0, 0, length, 0, 0);
            length = 0;
            return batch.keyLength(0) == 0 ? null : batch.over(key, 1);
          }

          @Override
          public void close() {}
        };
    return Query.from(() -> Cursors.wrap(index), Table.of("k|").schema());
  }

  private static BatchPredicate longTexts(Handles columns) {
    ColumnVector texts = columns.of("t");
    return (rows, keep) -> {
      for (int row = 0; row < rows; row++) {
        keep[row] = texts.offsets()[row + 1] - texts.offsets()[row] > 3;
      }
    };
  }

  private static Query right(Query in) {
    return in.select("a", "b", "f").rename("b", "y").rename("f", "z");
  }

  @ParameterizedTest
  @MethodSource("operators")
  void allocatesNothingPerRow(UnaryOperator<Query> operator) {
    double bytes = bytesPerRow(operator);
    assertTrue(bytes < MOST_BYTES_PER_ROW, bytes + " bytes for each row");
  }

  @Test
  void anAllocationForEachRowWouldShow() {
    Object[] kept = new Object[1];
    assertTrue(bytesPerRow(in -> in.filter(row -> (kept[0] = row.getText("t")) != null)) > 16);
  }

  /** Returns what each further row costs, which leaves out the buffers that opening makes. */
  private double bytesPerRow(UnaryOperator<Query> operator) {
    budget = MemoryBudget.ofMebibytes(32);
    Query half = operator.apply(input.limit(ROWS / 2));
    // The first runs load classes, and link call sites and OS calls.
    allocatedBy(operator.apply(input));
    allocatedBy(half);
    return (allocatedBy(operator.apply(input)) - allocatedBy(half)) / (ROWS / 2.0);
  }

  private long allocatedBy(Query query) {
    long before = THREADS.getTotalThreadAllocatedBytes();
    query.forEach(budget, _ -> {});
    return THREADS.getTotalThreadAllocatedBytes() - before;
  }
}
