package dev.codeword.run;

import dev.codeword.internal.batch.Span;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.internal.version.RangeSet;
import dev.codeword.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A level's range tombstones. Those of a file are fetched when a key falls within its range. */
final class LevelDeletions implements Deletions, AutoCloseable {
  private final MemoryBudget budget;
  private final Level level;
  private int heldPlace = -1;
  private RangeSet held = RangeSet.EMPTY;
  private long heldBytes;

  LevelDeletions(MemoryBudget budget, Level level) {
    this.budget = budget;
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
        : new Part(hold(level.withRanges[next]), Span.successor(member.lastKey()));
  }

  @Override
  public List<DeletedRange> all() {
    List<DeletedRange> all = new ArrayList<>();
    for (int place : level.withRanges) {
      all.addAll(read(place).all());
    }
    return all;
  }

  /** An open file pays for its own tombstones; those that outlast their file are paid for here. */
  private RangeSet hold(int place) {
    if (place != heldPlace) {
      close();
      RangeSet ranges = read(place);
      long bytes = level.members[place].file() == null ? DeletedRange.heapBytes(ranges.all()) : 0;
      budget.reserve(bytes);
      heldBytes = bytes;
      held = ranges;
      heldPlace = place;
    }
    return held;
  }

  private RangeSet read(int place) {
    RunFile file = level.enter(place);
    try {
      return file.run.ranges();
    } finally {
      level.leave(file);
    }
  }

  @Override
  public void close() {
    budget.release(heldBytes);
    heldBytes = 0;
    held = RangeSet.EMPTY;
    heldPlace = -1;
  }
}
