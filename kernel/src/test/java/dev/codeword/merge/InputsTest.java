package dev.codeword.merge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.MemoryRun;
import dev.codeword.cursor.RowBatch;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Inputs that take turns in every rhythm. Each row's payload is the number of its input. */
class InputsTest {
  private static final int[] MEAN_STRETCHES = {1, 400, 7, 40};
  private static final int ROWS_PER_RHYTHM = 2500;

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(256);

  @AfterEach
  void nothingIsLeft() {
    assertEquals(0, budget.used());
  }

  @ParameterizedTest
  @EnumSource
  void everyRhythmGivesTheRowsTheirCodesAndTheirInputs(Shape shape) {
    List<Row> sorted = Oracle.sorted(shape.rows(MEAN_STRETCHES.length * ROWS_PER_RHYTHM, 4));
    for (int fanIn : new int[] {1, 3, 20}) {
      List<List<Row>> inputs = deal(sorted, fanIn);
      List<Row> expected = Oracle.sorted(inputs.stream().flatMap(List::stream).toList());
      List<MemoryRun> runs =
          inputs.stream()
              .map(rows -> MemoryRun.copyOf(budget, Oracle.cursor(budget, rows)))
              .toList();
      for (int threads : new int[] {1, 3}) {
        MergeOptions options = MergeOptions.defaults().threads(threads);
        try (Cursor merged = merge(runs, options)) {
          assertEquals(expected, Oracle.read(merged));
          // Bounds make the merge put its rows side by side.
          merged.limitTo(null, null);
          assertEquals(expected, Oracle.read(merged));
          merged.seek(new byte[0]);
          assertEquals(expected.size(), checkInputs(merged));
          merged.seekLast();
          assertEquals(expected.size(), checkInputs(merged));
        }
        try (Cursor merged = merge(runs, options.distinct())) {
          assertEquals(Oracle.distinct(expected), Oracle.read(merged));
          merged.seek(new byte[0]);
          assertEquals(Oracle.distinct(expected).size(), checkInputs(merged));
        }
      }
      runs.forEach(MemoryRun::close);
    }
  }

  @Test
  void aMergeOfMergesNamesItsOwnInputs() {
    Cursor inner = Merge.of(budget, List.of(single(1, 1), single(3, 1)));
    try (Cursor outer = Merge.of(budget, List.of(single(2, 0), inner))) {
      assertThrows(IllegalStateException.class, outer::input);
      assertEquals(3, checkInputs(outer));
    }
  }

  @Test
  void onlyAMergeHasInputs() {
    try (Cursor plain = single(1, 0)) {
      assertEquals(1, plain.next() ? plain.keyLength() : 0);
      assertThrows(UnsupportedOperationException.class, plain::input);
    }
  }

  private Cursor single(int key, int input) {
    return Oracle.cursor(
        budget, List.of(new Row(new byte[] {(byte) key}, new byte[] {(byte) input})));
  }

  private Cursor merge(List<MemoryRun> runs, MergeOptions options) {
    return Merge.of(budget, runs.stream().map(MemoryRun::scan).toList(), options);
  }

  /** Reads by rows and by batches in turn, and returns the number of rows. */
  private static int checkInputs(Cursor merged) {
    SplittableRandom random = new SplittableRandom(1);
    int rows = 0;
    for (boolean byRows = true; ; byRows ^= random.nextInt(byRows ? 300 : 100) == 0) {
      RowBatch batch = byRows ? null : merged.nextBatch();
      if (batch != null) {
        for (int row = 0; row < batch.size(); row++, rows++) {
          assertEquals(
              batch.segment().get(ValueLayout.JAVA_BYTE, batch.payloadOffset(row)),
              batch.input(row));
        }
      } else if (merged.next()) {
        assertEquals(merged.payload()[0], merged.input());
        rows++;
      } else {
        return rows;
      }
    }
  }

  private static List<List<Row>> deal(List<Row> sorted, int fanIn) {
    SplittableRandom random = new SplittableRandom(fanIn);
    List<List<Row>> inputs =
        IntStream.range(0, fanIn).<List<Row>>mapToObj(_ -> new ArrayList<>()).toList();
    for (int row = 0, input = 0; row < sorted.size(); row++) {
      if (random.nextInt(MEAN_STRETCHES[row / ROWS_PER_RHYTHM]) == 0) {
        input = random.nextInt(fanIn);
      }
      inputs.get(input).add(new Row(sorted.get(row).key(), new byte[] {(byte) input}));
    }
    return inputs;
  }
}
