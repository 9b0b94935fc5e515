package dev.codeword.internal.cursor;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Passage;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Turns batch sources into cursors and back. It reaches {@link Cursor}'s package-private side
 * through method handles, which keeps batches out of the public API.
 */
public final class Cursors {
  private static final MethodHandle CREATE =
      Passage.constructor(MethodHandles.lookup(), Cursor.class, BatchSource.class);
  private static final MethodHandle DETACH =
      Passage.method(Cursor.class, "detach", BatchSource.class);

  private Cursors() {}

  /** Returns a cursor that owns {@code source}. */
  public static Cursor wrap(BatchSource source) {
    try {
      return (Cursor) CREATE.invokeExact(source);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }

  /** Takes over the rows of a cursor that has not stepped yet. */
  public static BatchSource unwrap(Cursor cursor) {
    try {
      return (BatchSource) DETACH.invokeExact(cursor);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }

  /** Takes over the cursors of a call that needs a budget. Without one, all are closed. */
  public static List<BatchSource> unwrapAll(MemoryBudget budget, List<Cursor> cursors) {
    var _ =
        new Resources()
            .addAll(cursors)
            .closeIfThrows(() -> Objects.requireNonNull(budget, "budget"));
    return unwrapAll(cursors);
  }

  /** Takes over several cursors. If one cannot be taken, all are closed. */
  public static List<BatchSource> unwrapAll(List<Cursor> cursors) {
    List<BatchSource> sources = new ArrayList<>();
    Resources all = new Resources().addAll(cursors);
    return all.closeIfThrows(
        () -> {
          cursors.forEach(cursor -> sources.add(all.add(unwrap(cursor))));
          return sources;
        });
  }
}
