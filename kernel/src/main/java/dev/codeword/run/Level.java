package dev.codeword.run;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.filter.Probe;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Run files in key order whose ranges do not overlap, read as one. A scan has buffers for one file
 * at a time, and a look-up asks only the file that can have its key.
 *
 * <p>A level is immutable and owns nothing. Any number of threads may use it.
 */
public final class Level {
  /** A file's summary, and the file unless it is to be opened for each use. */
  record Member(RunSummary summary, @Nullable RunFile file) {
    byte[] firstKey() {
      return summary.lowerBound;
    }

    byte[] lastKey() {
      return summary.upperBound;
    }
  }

  final Member[] members;

  /** The places of the members that have range tombstones. */
  final int[] withRanges;

  /** Null if all files are open. */
  private final @Nullable IntFunction<RunFile> opener;

  private Level(List<Member> members, @Nullable IntFunction<RunFile> opener) {
    this.members = members.toArray(Member[]::new);
    this.opener = opener;
    for (int i = 1; i < members.size(); i++) {
      if (Arrays.compareUnsigned(members.get(i - 1).lastKey(), members.get(i).firstKey()) >= 0) {
        throw new IllegalArgumentException(
            "a level's files must be in key order and must not overlap, but one with %s follows one with %s"
                .formatted(members.get(i).summary, members.get(i - 1).summary));
      }
    }
    withRanges =
        IntStream.range(0, members.size())
            .filter(i -> members.get(i).summary.rangeTombstoneCount() > 0)
            .toArray();
  }

  /** Returns the level of one open file. */
  public static Level of(RunFile file) {
    return of(List.of(file));
  }

  /**
   * Returns a level of open files, which stay yours to close. Empty ones are left out.
   *
   * @throws IllegalArgumentException if they overlap or are out of order
   */
  public static Level of(List<RunFile> files) {
    List<Member> members = new ArrayList<>();
    for (RunFile file : files) {
      file.summary().ifPresent(summary -> members.add(new Member(summary, file)));
    }
    return new Level(members, null);
  }

  /**
   * Returns a level whose files are opened only when a scan or a look-up gets to them, and closed
   * when it leaves them.
   *
   * @param opener opens the file at a place in the list, on any thread. To keep some files open,
   *     return a {@linkplain RunFile#newHandle new handle} on one
   * @throws IllegalArgumentException if the summaries overlap or are out of order
   */
  public static Level of(List<RunSummary> summaries, IntFunction<RunFile> opener) {
    List<Member> members = summaries.stream().map(summary -> new Member(summary, null)).toList();
    return new Level(members, Objects.requireNonNull(opener, "opener"));
  }

  /**
   * Returns a cursor over the rows of all files, which can seek and reverse, and brings their range
   * tombstones to a forest.
   *
   * @param budget pays for a {@linkplain RunFile#scan(MemoryBudget) scan} of one file at a time,
   *     and for that file's range tombstones unless the level's files are open
   */
  public Cursor scan(MemoryBudget budget) {
    RunFile only = members.length == 1 ? members[0].file : null;
    return only != null
        ? only.scan(budget)
        : Cursors.wrap(new LevelScan(Objects.requireNonNull(budget, "budget"), this));
  }

  /** Returns the place of the first file whose last key is not below a key. */
  int firstReaching(byte[] key) {
    int low = 0;
    int high = members.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(members[middle].lastKey(), key) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns a member's file, which the caller hands to {@link #leave} afterwards. */
  RunFile enter(int place) {
    Member member = members[place];
    if (opener == null) {
      return Objects.requireNonNull(member.file);
    }
    RunFile file = opener.apply(place);
    if (file.rowCount() != member.summary.rowCount()
        || file.run.rangeCount() != member.summary.rangeTombstoneCount()
        || file.sizeBytes() != member.summary.sizeBytes()) {
      var e =
          new IllegalArgumentException(
              "file %d of a level should have %s, unlike %s"
                  .formatted(place, member.summary, file.run.input));
      Resources.closeAfter(e, file);
      throw e;
    }
    return file;
  }

  void leave(RunFile file) {
    if (opener != null) {
      file.close();
    }
  }

  /** Returns whether the probe finds a row, and shows it the range tombstones on its way. */
  boolean find(MemoryBudget budget, Probe probe) {
    for (int place = firstReaching(probe.key); place < members.length; place++) {
      byte[] first = members[place].firstKey();
      if (Arrays.compareUnsigned(first, probe.key) > 0 && !probe.isPrefixOf(first)) {
        break;
      }
      RunFile file = enter(place);
      try {
        if (file.run.hasRanges()) {
          probe.meet(file.run.ranges());
        }
        if (file.run.find(budget, probe)) {
          return true;
        }
      } finally {
        leave(file);
      }
    }
    return false;
  }
}
