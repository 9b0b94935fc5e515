package dev.codeword.internal.load;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one layout that lie end to end in a page, from offset {@code start} up to {@code end}.
 * The page has {@link dev.codeword.internal.bytes.Bytes#SLACK} bytes behind its last row.
 */
public record Stretch(MemorySegment page, RowLayout layout, int start, int end, int rows) {
  public int bytes() {
    return end - start;
  }

  /** Returns some of these rows. */
  public Stretch part(int from, int to, int count) {
    return new Stretch(page, layout, from, to, count);
  }

  /** Returns where the row starts that lies so many behind the one at {@code from}. */
  public int skip(int from, int count) {
    if (layout.isBare()) {
      return from + count * layout.width();
    }
    int at = from;
    for (int i = 0; i < count; i++) {
      at += layout.storedLength(Bytes.getLong(page, at));
    }
    return at;
  }

  /** Returns the key of the row at an offset. */
  public MemorySegment key(int at) {
    return page.asSlice((long) at + layout.keyOffset, layout.keyLength(layout.head(page, at)));
  }

  public boolean hasPayload(long at) {
    return layout.payloadLength(layout.head(page, at)) > 0;
  }

  /** Returns the bare layout that all stretches have, if they do. */
  public static @Nullable RowLayout bareLayoutOf(List<Stretch> stretches) {
    RowLayout layout = stretches.getFirst().layout;
    for (int i = 1; i < stretches.size() && layout.isBare(); i++) {
      if (stretches.get(i).layout != layout) {
        return null;
      }
    }
    return layout.isBare() ? layout : null;
  }

  public static int rowsIn(List<Stretch> stretches) {
    int rows = 0;
    for (Stretch stretch : stretches) {
      rows += stretch.rows;
    }
    return rows;
  }

  public static long bytesIn(List<Stretch> stretches) {
    long bytes = 0;
    for (Stretch stretch : stretches) {
      bytes += stretch.bytes();
    }
    return bytes;
  }
}
