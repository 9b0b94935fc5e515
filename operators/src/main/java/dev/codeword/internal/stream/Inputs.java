package dev.codeword.internal.stream;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import java.util.List;

/** Takes over a caller's cursors for an operator. If one is refused, all are closed. */
public final class Inputs {

  private Inputs() {}

  public static BatchSource of(Cursor cursor) {
    return withoutTombstones(List.of(Cursors.unwrap(cursor))).getFirst();
  }

  /** Takes the inputs of an operator that needs a budget. */
  public static List<BatchSource> of(MemoryBudget budget, Cursor... cursors) {
    return withoutTombstones(Cursors.unwrapAll(budget, List.of(cursors)));
  }

  private static List<BatchSource> withoutTombstones(List<BatchSource> sources) {
    return new Resources()
        .addAll(sources)
        .closeIfThrows(
            () -> {
              if (sources.stream().anyMatch(source -> !source.deletions().isEmpty())) {
                throw new IllegalArgumentException(
                    "an input has range tombstones, and an operator would show the rows that they"
                        + " delete; read it through Forest.merge with versioned().asOf");
              }
              return sources;
            });
  }
}
