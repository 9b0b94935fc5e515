package dev.codeword.run;

import dev.codeword.internal.batch.Span;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.internal.version.RangeSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A level's range tombstones. Those of a file are fetched when a key falls within its range. */
final class LevelDeletions implements Deletions {
  private final Level level;
  private int heldPlace = -1;
  private RangeSet held = RangeSet.EMPTY;

  LevelDeletions(Level level) {
    this.level = level;
  }

  @Override
  public Part from(byte[] key) {
    int found = Arrays.binarySearch(level.withRanges, level.firstReaching(key));
    int next = found >= 0 ? found : -found - 1;
    if (next == level.withRanges.length) {
      return new Part(RangeSet.EMPTY, null);
    }
    Level.Member member = level.members[level.withRanges[next]];
    return Arrays.compareUnsigned(key, member.firstKey()) < 0
        ? new Part(RangeSet.EMPTY, member.firstKey())
        : new Part(rangesOf(level.withRanges[next]), Span.successor(member.lastKey()));
  }

  @Override
  public List<DeletedRange> all() {
    List<DeletedRange> all = new ArrayList<>();
    for (int place : level.withRanges) {
      all.addAll(rangesOf(place).all());
    }
    return all;
  }

  private RangeSet rangesOf(int place) {
    if (place != heldPlace) {
      RunFile file = level.enter(place);
      try {
        held = file.run.ranges();
      } finally {
        level.leave(file);
      }
      heldPlace = place;
    }
    return held;
  }
}
