package dev.codeword.internal.adaptive;

import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.StretchReader;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notices loads that are in order when read backwards. Others show it within a few rows. */
final class FallingScan {
  private FallingScan() {}

  /** Returns the order in which to read the rows, unless they need more than that. */
  static StretchReader.@Nullable Order orderOf(List<Stretch> rows) {
    MemorySegment firstKey = rows.getFirst().key(rows.getFirst().start());
    MemorySegment lastKey = firstKey;
    boolean payload = false;
    for (Stretch stretch : rows) {
      int order = KeyWords.compare(lastKey, stretch.key(stretch.start()));
      if (order < 0
          || (order == 0
              && !stretch.equals(rows.getFirst())
              && (payload || stretch.hasPayload(stretch.start())))) {
        return null;
      }
      OrderWalk walk = new OrderWalk(stretch, true);
      walk.step();
      walk.pass();
      if (walk.at < stretch.end()) {
        return null;
      }
      lastKey = stretch.key(walk.last);
      payload = stretch.hasPayload(walk.last);
    }
    return firstKey.mismatch(lastKey) < 0 ? StretchReader.Order.EQUAL : StretchReader.Order.FALLING;
  }
}
