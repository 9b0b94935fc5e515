package dev.codeword.bench.merge;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.codeword.bench.check.Digest;
import dev.codeword.bench.check.Reader;
import dev.codeword.bench.data.PackedRows;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Trial;
import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.MemoryRun;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** How Codeword's merge gets its inputs. The peers always read them from one array. */
enum Feed {
  /** Runs in memory, which have codes. */
  CODED("codeword"),
  /** Rows without codes, which a source lends in one batch. */
  LENT("codeword-lent"),
  /** Rows without codes, which a source adds one at a time. */
  COPIED("codeword-copied");

  final String system;

  Feed(String system) {
    this.system = system;
  }

  Trial open(Inputs inputs, Digest expected) {
    MemoryBudget budget = MemoryBudget.of(Setting.AMPLE_BYTES);
    return switch (this) {
      case CODED -> {
        List<MemoryRun> runs =
            each(inputs, input -> MemoryRun.copyOf(budget, inputs.cursor(budget, input)));
        yield Trial.of(expected, () -> merge(budget, each(inputs, i -> runs.get(i).scan())))
            .closing(() -> runs.forEach(MemoryRun::close));
      }
      case LENT -> {
        Arena arena = budget.openArena();
        IntFunction<Cursor> lender = lender(budget, inputs, arena);
        yield Trial.of(expected, () -> merge(budget, each(inputs, lender))).closing(arena::close);
      }
      case COPIED ->
          Trial.of(expected, () -> merge(budget, each(inputs, i -> inputs.cursor(budget, i))));
    };
  }

  private static IntFunction<Cursor> lender(MemoryBudget budget, Inputs inputs, Arena arena) {
    MemorySegment rows = arena.allocateFrom(JAVA_BYTE, inputs.rows().bytes());
    long[] entries = inputs.rows().entries();
    int[] offsets = Arrays.stream(entries).mapToInt(PackedRows::offset).toArray();
    int[] keys = Arrays.stream(entries).mapToInt(PackedRows::keyLength).toArray();
    int[] lengths = Arrays.stream(entries).mapToInt(PackedRows::payloadLength).toArray();
    int[] payloads = Arrays.stream(lengths).allMatch(length -> length == 0) ? null : lengths;
    int[] bounds = inputs.bounds();
    return input ->
        Cursor.of(
            budget,
            sink -> {
              sink.lend(rows, offsets, keys, payloads, bounds[input], bounds[input + 1]);
              return false;
            });
  }

  private static <T> List<T> each(Inputs inputs, IntFunction<T> make) {
    return IntStream.range(0, inputs.fanIn()).mapToObj(make).toList();
  }

  private static Digest merge(MemoryBudget budget, List<Cursor> cursors) {
    return Reader.drain(Merge.of(budget, cursors));
  }
}
