package dev.codeword.forest;

import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.VersionFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The sequence numbers at which someone may read. They cut a user key's versions into stripes, of
 * which the lowest is 0: no reader can tell the versions of one stripe apart from its newest.
 */
final class Snapshots {
  static final Snapshots NONE = new Snapshots(new long[] {VersionFormat.MAX_SEQUENCE}, false);

  /** The highest sequence number of each stripe. */
  private final long[] tops;

  /** Whether the rows go to one reader, and not to files. */
  final boolean isRead;

  private Snapshots(long[] tops, boolean isRead) {
    this.tops = tops;
    this.isRead = isRead;
  }

  static Snapshots asOf(long sequence) {
    return new Snapshots(new long[] {VersionFormat.checkSequence(sequence)}, true);
  }

  /** Returns these stripes, cut at further snapshots. */
  Snapshots and(long... sequences) {
    LongStream all = LongStream.concat(LongStream.of(sequences), LongStream.of(tops));
    return new Snapshots(
        all.map(VersionFormat::checkSequence).sorted().distinct().toArray(), false);
  }

  long newest() {
    return tops[tops.length - 1];
  }

  /** Returns the stripe of a sequence number that is at most {@link #newest}. */
  int stripeOf(long sequence) {
    int found = sequence <= tops[0] ? 0 : Arrays.binarySearch(tops, sequence);
    return found >= 0 ? found : -found - 1;
  }

  /** Returns the highest sequence number of a stripe, and -1 for the one below the lowest. */
  long top(int stripe) {
    return stripe < 0 ? -1 : tops[stripe];
  }

  /**
   * Returns the range tombstones that still matter, with the pieces of each joined again.
   *
   * @param bottommost whether no older versions exist, so that those of stripe 0 have done their
   *     work
   */
  List<DeletedRange> needed(List<DeletedRange> ranges, boolean bottommost) {
    List<DeletedRange> kept = new ArrayList<>();
    DeletedRange[] widest = new DeletedRange[tops.length];
    for (DeletedRange range : joined(ranges)) {
      int stripe = stripeOf(range.sequence());
      DeletedRange other = widest[stripe];
      boolean reachesFurther = other == null || Arrays.compareUnsigned(range.to(), other.to()) > 0;
      boolean isCovered = !reachesFurther && range.sequence() < other.sequence();
      if (!isCovered && !(bottommost && stripe == 0)) {
        kept.add(range);
      }
      if (reachesFurther) {
        widest[stripe] = range;
      }
    }
    return kept;
  }

  /** Joins ranges of one sequence number that touch, and returns all in their order. */
  private static List<DeletedRange> joined(List<DeletedRange> ranges) {
    List<DeletedRange> all = new ArrayList<>();
    Map<Long, Integer> places = new HashMap<>();
    for (DeletedRange range : ranges.stream().sorted(DeletedRange.ORDER).toList()) {
      Integer place = places.get(range.sequence());
      if (place == null || Arrays.compareUnsigned(all.get(place).to(), range.from()) < 0) {
        places.put(range.sequence(), all.size());
        all.add(range);
      } else if (Arrays.compareUnsigned(all.get(place).to(), range.to()) < 0) {
        all.set(place, new DeletedRange(all.get(place).from(), range.to(), range.sequence()));
      }
    }
    return all;
  }
}
