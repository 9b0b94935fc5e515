package dev.codeword.run;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanSource;
import dev.codeword.internal.version.Deletions;
import dev.codeword.memory.MemoryBudget;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a level's files, one file after the other. */
final class LevelScan implements SpanSource {
  private final MemoryBudget budget;
  private final Level level;
  private final LastKey lastKey;
  private final LevelDeletions deletions;

  private @Nullable RunScan scan;

  /** The file that the scan is on, and its place. */
  private @Nullable RunFile file;

  private int scanned;

  /** The file that the rows come from next, and whether its scan has been started for that. */
  private int place;

  private boolean entered;

  /** Null until the first seek. */
  private @Nullable Span span;

  /** Whether there were rows since the last seek. */
  private boolean follows;

  LevelScan(MemoryBudget budget, Level level) {
    this.budget = budget;
    this.level = level;
    lastKey = new LastKey(budget);
    deletions = new LevelDeletions(budget, level);
  }

  @Override
  public @Nullable Batch next() {
    boolean reverse = span != null && span.reverse();
    for (; entered || isNeeded(); place += reverse ? -1 : 1, entered = false) {
      boolean startsFile = !entered;
      Batch batch = (scan != null && entered ? scan : enter()).next();
      if (batch != null) {
        if (startsFile && follows) {
          join(batch, reverse);
        }
        lastKey.keepLastOf(batch);
        follows = true;
        return batch;
      }
    }
    return null;
  }

  private boolean isNeeded() {
    if (place < 0 || place >= level.members.length) {
      return false;
    }
    Level.Member member = level.members[place];
    return span == null
        || (Arrays.compareUnsigned(member.lastKey(), span.from()) >= 0
            && (span.to() == null || Arrays.compareUnsigned(member.firstKey(), span.to()) < 0));
  }

  private RunScan enter() {
    long bytesBefore = follows && scan != null ? scan.bytesSinceSeek() : 0;
    if (scan == null || scanned != place) {
      leaveFile();
      file = level.enter(place);
      scanned = place;
      // Most seeks lead to another file, and should not have to take new buffers.
      if (scan == null || span == null || !scan.turnTo(file.run)) {
        closeScan();
        scan = new RunScan(budget, file.run, file.run.cache);
      }
    }
    if (span != null) {
      scan.seek(span, bytesBefore);
    }
    entered = true;
    return scan;
  }

  private void leaveFile() {
    RunFile left = file;
    file = null;
    if (left != null) {
      level.leave(left);
    }
  }

  private void closeScan() {
    if (scan != null) {
      scan.close();
    }
  }

  /** Codes a file's first row against the last row of the file before. */
  private void join(Batch batch, boolean reverse) {
    int shared = lastKey.sharedWithFirst(batch, reverse);
    if (shared < 0) {
      throw new IllegalArgumentException(
          "file " + place + " of a level overlaps its neighbour, whatever their summaries say");
    }
    batch.setSharedBytes(batch.from, shared);
  }

  @Override
  public boolean canSeek() {
    return true;
  }

  @Override
  public boolean canReverse() {
    return true;
  }

  @Override
  public void seek(Span sought) {
    span = sought;
    entered = false;
    follows = false;
    if (!sought.reverse()) {
      place = level.firstReaching(sought.from());
      return;
    }
    place = sought.to() == null ? level.members.length : level.firstReaching(sought.to());
    if (!isNeeded()) {
      place--;
    }
  }

  @Override
  public List<Deletions> deletions() {
    return level.withRanges.length == 0 ? List.of() : List.of(deletions);
  }

  @Override
  public void close() {
    try (lastKey;
        deletions) {
      closeScan();
    } finally {
      leaveFile();
    }
  }
}
